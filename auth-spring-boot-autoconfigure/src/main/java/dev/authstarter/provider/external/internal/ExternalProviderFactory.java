package dev.authstarter.provider.external.internal;

import java.util.Objects;
import java.util.Set;

import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactory;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.Origin;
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
		String url = Objects.toString(properties.loginUrl(), "").strip();
		boolean path = url.startsWith("/") && !url.startsWith("//");
		Settings.require(path || Origin.of(url).isPresent(),
				"%s is missing, or is not a path or URL.".formatted(entry.property("login-url")),
				"Set it to where your login starts, such as /saml2/authenticate/%s or /login.".formatted(entry.name()));
		Site site = this.context.getBean(Site.class);
		return new ExternalProvider(entry.label(StringUtils.capitalize(entry.name())), () -> path ? site.url(url) : url,
				Boolean.TRUE.equals(properties.allowCrossSitePost()));
	}

}
