package dev.authstarter.autoconfigure;

import dev.authstarter.autoconfigure.internal.provider.EmailConfirmation;
import dev.authstarter.autoconfigure.internal.provider.OAuth1Providers;
import dev.authstarter.autoconfigure.internal.provider.OAuthProviders;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnOwnSessions;
import dev.authstarter.internal.remote.PublicNetwork;
import dev.authstarter.provider.oauth2.OidcProviders;
import dev.authstarter.provider.oauth2.internal.CachedOidcProviders;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.env.Environment;

/** The factories of the OAuth and OpenID Connect providers. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnOwnSessions.class)
public final class AuthOAuthAutoConfiguration {

	@Bean
	OAuthProviders authStarterOAuthProviders(Environment environment, AuthClock clock, ApplicationContext context) {
		return new OAuthProviders(environment, clock.get(), new EmailConfirmation(context));
	}

	@Bean
	OAuth1Providers authStarterOAuth1Providers(Environment environment, AuthClock clock, ApplicationContext context) {
		return new OAuth1Providers(environment, clock.get(), new EmailConfirmation(context));
	}

	@Bean
	@ConditionalOnMissingBean
	OidcProviders authStarterOidcProviders(AuthProperties properties, AuthClock clock) {
		return new CachedOidcProviders(new PublicNetwork(properties.outbound().proxyResolvesNames()), clock.get());
	}

}
