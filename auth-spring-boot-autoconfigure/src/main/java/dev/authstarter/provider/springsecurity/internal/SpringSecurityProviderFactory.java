package dev.authstarter.provider.springsecurity.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactory;
import dev.authstarter.internal.SetupException;
import dev.authstarter.internal.Site;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.ProviderRegistry;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Creates {@code spring-security} providers. Their user stores are resolved later, since
 * an application's user service may depend on the starter's beans.
 */
record SpringSecurityProviderFactory(
		ApplicationContext context) implements ProviderFactory<SpringSecurityProviderProperties> {

	@Override
	public Set<String> types() {
		return Set.of(SpringSecurityProvider.TYPE);
	}

	@Override
	public Class<SpringSecurityProviderProperties> propertiesType() {
		return SpringSecurityProviderProperties.class;
	}

	@Override
	public boolean allowsPasskeys() {
		return true;
	}

	@Override
	public Provider create(ProviderEntry entry, SpringSecurityProviderProperties properties) {
		Map<String, Supplier<String>> links = new HashMap<>();
		addLink("forgotPasswordUrl", properties.forgotPasswordUrl(), entry.property("forgot-password-url"), links);
		addLink("registrationUrl", properties.registrationUrl(), entry.property("registration-url"), links);
		UserStoreBeans beans = new UserStoreBeans(entry, properties, this.context);
		boolean alone = ProviderEntry.ofType(entry.environment(), SpringSecurityProvider.TYPE).size() == 1;
		return new SpringSecurityProvider(
				entry.label(alone ? "auth.provider.spring-security" : StringUtils.capitalize(entry.name())),
				SingletonSupplier.of(() -> UserDirectoryFactory.create(beans, this::isProvider)), links);
	}

	private boolean isProvider(String name) {
		return this.context.getBean(ProviderRegistry.class).isSubjectPrefix(name);
	}

	private void addLink(String variable, @Nullable String value, String property,
			Map<String, Supplier<String>> links) {
		if (StringUtils.hasText(value)) {
			String url = value.strip();
			links.put(variable,
					this.context.getBean(Site.class)
						.link(url)
						.orElseThrow(() -> new SetupException(
								"%s is '%s', which is not a path or URL.".formatted(property, url),
								"Use a path such as /forgot-password, or an http or https URL.")));
		}
	}

}
