package dev.authstarter.authorizedclient.internal;

import java.util.List;

import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import org.jspecify.annotations.Nullable;

import org.springframework.core.env.Environment;

/**
 * Token storage, for OAuth 2 and OpenID Connect providers.
 *
 * @param storeTokens Whether to keep each user's tokens, encrypted, and serve them
 * through Spring's OAuth2AuthorizedClientManager. Default: false.
 */
record StoreTokensProperties(@Nullable Boolean storeTokens) {

	/** The enabled providers that have the setting, skipped optional ones included. */
	static List<ProviderEntry> entries(Environment environment) {
		return ProviderEntry.enabled(environment)
			.stream()
			.filter((entry) -> Boolean.TRUE.equals(entry.bind(StoreTokensProperties.class).storeTokens()))
			.toList();
	}

}
