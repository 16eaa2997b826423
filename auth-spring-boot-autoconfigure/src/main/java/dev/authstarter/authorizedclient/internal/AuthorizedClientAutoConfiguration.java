package dev.authstarter.authorizedclient.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.provider.oauth2.internal.OAuth2ProviderFactory;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.DataEncryptionKey;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.web.servlet.HandlerExceptionResolver;

/** Keeps the tokens of providers that have {@code store-tokens: true}. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@AuthFeature(providerProperties = StoreTokensProperties.class, pages = "connect")
public final class AuthorizedClientAutoConfiguration {

	/** Registered even if no provider stores tokens, so that old entries get deleted. */
	@Bean
	TokenRepository authStarterProviderTokenRepository(AuthStore store, DataEncryptionKey dataKey) {
		return new TokenRepository(store, new TokenCipher(dataKey));
	}

	@Configuration(proxyBeanMethods = false)
	@Conditional({ OnLocalSessionsCondition.class, OnStoreTokensCondition.class })
	@Import({ TokenOwnerResolver.class, RetryingTokenWriter.class, TokenRefreshService.class,
			DefaultProviderAuthorizedClients.class, AuthorizedClientResponses.class, NoTokensExceptionResolver.class })
	static class StoreTokensConfiguration {

		@Bean
		static AuthorizedClientManagerRegistrar authStarterAuthorizedClientManagerRegistrar() {
			return new AuthorizedClientManagerRegistrar();
		}

		@Bean
		TokenProviders authStarterTokenProviders(Environment environment, ObjectProvider<OAuth2ProviderFactory> factory,
				StoreMode mode) {
			return new TokenProviders(StoreTokensProperties.entries(environment), factory.getIfAvailable(), mode);
		}

		/** Runs after the application's completion handlers, which may still refuse. */
		@Bean
		@Order(Ordered.LOWEST_PRECEDENCE)
		SignInTokenSaver authStarterSignInTokenSaver(TokenProviders providers, TokenRepository repository,
				SessionRepository sessions, SessionCodec codec, AuthClock clock) {
			return new SignInTokenSaver(providers, repository, sessions, codec, clock);
		}

		/** Ordered, so that it runs before the repository deletes the tokens. */
		@Bean
		@Order(0)
		AppleTokenRevoker authStarterAppleTokenRevoker(Environment environment, TokenProviders providers,
				TokenRepository repository) {
			return new AppleTokenRevoker(
					ProviderEntry.ofType(environment, "apple").stream().map(ProviderEntry::name).toList(), providers,
					repository);
		}

		@Bean
		HandlerExceptionResolver authStarterRefreshFailureResolver(AuthorizedClientResponses responses) {
			return responses.forFailedRefreshes();
		}

		/** Other kinds of repository may call a server, or need a request, to answer. */
		@Bean
		SmartInitializingSingleton authStarterRegistrationIdCheck(TokenProviders providers,
				ObjectProvider<ClientRegistrationRepository> repositories) {
			return () -> providers.names()
				.forEach((name) -> Settings.require(
						repositories.stream()
							.filter(InMemoryClientRegistrationRepository.class::isInstance)
							.allMatch((repository) -> repository.findByRegistrationId(name) == null),
						"'%s' is both a provider with store-tokens and a Spring Security client registration."
							.formatted(name),
						"Rename or remove spring.security.oauth2.client.registration.%1$s, or remove auth.providers.%1$s.store-tokens."
							.formatted(name)));
		}

	}

}
