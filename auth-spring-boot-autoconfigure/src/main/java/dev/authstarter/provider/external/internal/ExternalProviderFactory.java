package dev.authstarter.provider.external.internal;

import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactory;
import dev.authstarter.internal.SetupException;
import dev.authstarter.internal.Site;
import dev.authstarter.signin.Provider;

import org.springframework.context.ApplicationContext;
import org.springframework.util.StringUtils;

/** Creates {@code external} providers. */
record ExternalProviderFactory(ApplicationContext context) implements ProviderFactory<ExternalProviderProperties> {

	@Override
	public Set<String> types() {
		return Set.of(ExternalProvider.TYPE);
	}

	@Override
	public Class<ExternalProviderProperties> propertiesType() {
		return ExternalProviderProperties.class;
	}

	@Override
	public Provider create(ProviderEntry entry, ExternalProviderProperties properties) {
		Supplier<String> url = this.context.getBean(Site.class)
			.link(Objects.toString(properties.loginUrl(), "").strip())
			.orElseThrow(() -> new SetupException(
					"%s is missing, or is not a path or URL.".formatted(entry.property("login-url")),
					"Set it to where your login starts, such as /saml2/authenticate/%s or /login."
						.formatted(entry.name())));
		return new ExternalProvider(entry.label(StringUtils.capitalize(entry.name())), url,
				Boolean.TRUE.equals(properties.allowCrossSitePost()));
	}

}
