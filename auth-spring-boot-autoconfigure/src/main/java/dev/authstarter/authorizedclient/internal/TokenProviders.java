package dev.authstarter.authorizedclient.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.provider.oauth2.internal.OAuth2ProviderFactory;
import dev.authstarter.provider.oauth2.internal.OAuth2TokenRefresher;
import dev.authstarter.store.internal.StoreMode;
import org.jspecify.annotations.Nullable;

/** The providers that have {@code store-tokens: true}. */
final class TokenProviders {

	private final Map<String, Optional<OAuth2TokenRefresher>> refreshers = new LinkedHashMap<>();

	/**
	 * Checks the providers' settings.
	 * @param factory null in a test slice, which has no providers
	 */
	TokenProviders(List<ProviderEntry> entries, @Nullable OAuth2ProviderFactory factory, StoreMode mode) {
		for (ProviderEntry entry : entries) {
			// For any other type, the provider's own bean rejects the setting.
			boolean active = factory != null && factory.types().contains(entry.type()) && !entry.isSkipped();
			this.refreshers.put(entry.name(),
					active ? Optional.of(refresher(entry, Objects.requireNonNull(factory), mode)) : Optional.empty());
		}
	}

	private static OAuth2TokenRefresher refresher(ProviderEntry entry, OAuth2ProviderFactory factory, StoreMode mode) {
		mode.requireStore(entry.property("store-tokens"));
		OAuth2TokenRefresher refresher = factory.createRefresher(entry);
		Settings.require(refresher.receivesAccessTokens(),
				entry.property("store-tokens") + " needs an access token, but mode 'oidc' receives only an ID token.",
				"Set %s, and leave mode unset or set it to oauth.".formatted(entry.property("client-secret")));
		return refresher;
	}

	Set<String> names() {
		return this.refreshers.keySet();
	}

	/** Also empty for an optional provider that was skipped. */
	Optional<OAuth2TokenRefresher> refresher(String name) {
		return this.refreshers.getOrDefault(name, Optional.empty());
	}

}
