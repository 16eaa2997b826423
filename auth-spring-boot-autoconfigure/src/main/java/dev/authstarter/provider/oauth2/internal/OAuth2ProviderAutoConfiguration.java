package dev.authstarter.provider.oauth2.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.provider.RemoteProviderProperties;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.provider.oauth2.OidcProviders;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.env.Environment;

/** The OAuth 2 and OpenID Connect provider types. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@AuthFeature(providerProperties = { RemoteProviderProperties.class, OAuth2ProviderProperties.class })
public final class OAuth2ProviderAutoConfiguration {

	@Bean
	OAuth2ProviderFactory authStarterOAuth2ProviderFactory(OutboundClientFactory clients, AuthClock clock) {
		return new OAuth2ProviderFactory(clients, clock.get());
	}

	@Bean
	@ConditionalOnMissingBean
	OidcProviders authStarterOidcProviders(OutboundClientFactory clients, AuthClock clock) {
		return new CachedOidcProviders(clients, clock.get());
	}

	@Bean
	StartupCheck authStarterSlackWorkspaceCheck(Environment environment) {
		return () -> ProviderEntry.ofType(environment, "slack")
			.stream()
			.flatMap((entry) -> OAuth2ProviderTypes.slackWorkspaceProblem(entry).stream())
			.toList();
	}

}
