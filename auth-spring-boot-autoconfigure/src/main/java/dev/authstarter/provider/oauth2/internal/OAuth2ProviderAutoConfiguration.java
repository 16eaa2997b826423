package dev.authstarter.provider.oauth2.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.internal.remote.SsrfGuard;
import dev.authstarter.provider.emailconfirmation.internal.EmailConfirmationPostProcessor;
import dev.authstarter.provider.oauth1.internal.OAuth1ProviderFactory;
import dev.authstarter.provider.oauth2.OidcProviders;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.env.Environment;

/** The factories of the OAuth and OpenID Connect providers. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
public final class OAuth2ProviderAutoConfiguration {

	@Bean
	OAuth2ProviderFactory authStarterOAuth2ProviderFactory(Environment environment, AuthClock clock,
			ApplicationContext context) {
		return new OAuth2ProviderFactory(environment, clock.get(), new EmailConfirmationPostProcessor(context));
	}

	@Bean
	OAuth1ProviderFactory authStarterOAuth1ProviderFactory(Environment environment, AuthClock clock,
			ApplicationContext context) {
		return new OAuth1ProviderFactory(environment, clock.get(), new EmailConfirmationPostProcessor(context));
	}

	@Bean
	@ConditionalOnMissingBean
	OidcProviders authStarterOidcProviders(AuthProperties properties, AuthClock clock) {
		return new CachedOidcProviders(new SsrfGuard(properties.outbound().proxyResolvesNames()), clock.get());
	}

}
