package dev.authstarter.provider.oauth2.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.provider.RemoteProviderProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.provider.oauth2.OidcProviders;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;

/** The OAuth 2 and OpenID Connect provider types. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@AuthFeature(providerProperties = { RemoteProviderProperties.class, OAuth2ProviderProperties.class })
public final class OAuth2ProviderAutoConfiguration {

	@Bean
	OAuth2ProviderFactory authStarterOAuth2ProviderFactory(ApplicationContext context) {
		return new OAuth2ProviderFactory(context);
	}

	@Bean
	@ConditionalOnMissingBean
	OidcProviders authStarterOidcProviders(OutboundClientFactory clients) {
		return new CachedOidcProviders(clients);
	}

}
