package dev.authstarter.provider.oauth1.internal;

import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactory;
import dev.authstarter.autoconfigure.internal.provider.RemoteProviderProperties;
import dev.authstarter.autoconfigure.internal.provider.RemoteProviderSettings;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import org.jspecify.annotations.Nullable;

/** Creates the OAuth 1.0a providers. */
record OAuth1ProviderFactory(OutboundClientFactory clients,
		Clock clock) implements ProviderFactory<OAuth1ProviderProperties> {

	private static final String SMUGMUG = "smugmug";

	@Override
	public Set<String> types() {
		return Set.of("oauth1", SMUGMUG);
	}

	@Override
	public Class<OAuth1ProviderProperties> propertiesType() {
		return OAuth1ProviderProperties.class;
	}

	@Override
	public Set<String> settings(ProviderEntry entry) {
		return RemoteProviderSettings.sharedAnd(entry.type().equals(SMUGMUG)
				? Set.of("request-token-uri", "access", "permissions") : Set.of("request-token-uri", "confirm-email"));
	}

	@Override
	public Provider create(ProviderEntry entry, OAuth1ProviderProperties properties) {
		boolean smugMug = entry.type().equals(SMUGMUG);
		RemoteProviderSettings settings = new RemoteProviderSettings(entry);
		OAuth1Signer consumer = new OAuth1Signer(settings.clientId(),
				settings.required("client-secret", settings.clientSecret()));
		OAuth1Server server = server(settings, properties,
				smugMug ? Optional.of(OAuth1Server.SMUGMUG) : Optional.empty());
		return new OAuth1Provider(entry.brandLabel(smugMug ? "SmugMug" : ""), server, consumer,
				settings.http(this.clients), this.clock);
	}

	private static OAuth1Server server(RemoteProviderSettings settings, OAuth1ProviderProperties properties,
			Optional<OAuth1Server> preset) {
		RemoteProviderProperties values = settings.values();
		Map<String, String> parameters = new TreeMap<>(preset.map(OAuth1Server::parameters).orElse(Map.of()));
		parameters.putAll(settings.parameters(Set.of("oauth_token", "oauth_callback")));
		settings.choice("access", properties.access(), "Public", "Full")
			.ifPresent((access) -> parameters.put("Access", access));
		settings.choice("permissions", properties.permissions(), "Read", "Add", "Modify")
			.ifPresent((permissions) -> parameters.put("Permissions", permissions));
		return new OAuth1Server(
				url(settings, "request-token-uri", properties.requestTokenUri(),
						preset.map(OAuth1Server::requestTokenUrl)),
				url(settings, "authorization-uri", values.authorizationUri(),
						preset.map(OAuth1Server::authorizationUrl)),
				url(settings, "token-uri", values.tokenUri(), preset.map(OAuth1Server::accessTokenUrl)),
				settings.url("user-info-uri", values.userInfoUri())
					.or(() -> preset.map(OAuth1Server::userInfoUrl))
					.orElse(null),
				parameters, settings.claims(preset.map(OAuth1Server::claims).orElse(ClaimPaths.COMMON)));
	}

	private static String url(RemoteProviderSettings settings, String setting, @Nullable String value,
			Optional<String> preset) {
		return settings.required(setting, settings.url(setting, value).or(() -> preset));
	}

}
