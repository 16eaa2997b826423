package dev.authstarter.provider.oauth1.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.provider.RemoteProviderProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.internal.remote.OutboundClientFactory;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;

/** The OAuth 1.0a provider types. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@AuthFeature(providerProperties = { RemoteProviderProperties.class, OAuth1ProviderProperties.class })
public final class OAuth1ProviderAutoConfiguration {

	@Bean
	OAuth1ProviderFactory authStarterOAuth1ProviderFactory(OutboundClientFactory clients) {
		return new OAuth1ProviderFactory(clients);
	}

}
