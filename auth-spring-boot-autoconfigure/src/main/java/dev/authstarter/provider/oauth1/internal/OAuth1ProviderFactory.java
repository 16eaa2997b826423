package dev.authstarter.provider.oauth1.internal;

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
record OAuth1ProviderFactory(OutboundClientFactory clients) implements ProviderFactory<OAuth1ProviderProperties> {

	private static final String SMUGMUG = "smugmug";

	private static final String SMUGMUG_OAUTH = "https://api.smugmug.com/services/oauth/1.0a/";

	/** SmugMug's profile has no id but the nickname. */
	private static final ClaimPaths SMUGMUG_CLAIMS = ClaimPaths.COMMON.withSubject("Response.User.NickName")
		.withEmail("Response.User.Email", null, null)
		.withName("Response.User.Name", "Response.User.NickName");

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
		return new OAuth1Provider(entry.brandLabel(smugMug ? "SmugMug" : ""), server(settings, properties, smugMug),
				consumer, settings.http(this.clients), this.clients.clock());
	}

	private static OAuth1Provider.Server server(RemoteProviderSettings settings, OAuth1ProviderProperties properties,
			boolean smugMug) {
		RemoteProviderProperties values = settings.values();
		Map<String, String> parameters = new TreeMap<>(
				smugMug ? Map.of("Access", "Public", "Permissions", "Read") : Map.of());
		parameters.putAll(settings.parameters(Set.of("oauth_token", "oauth_callback")));
		settings.choice("access", properties.access(), "Public", "Full")
			.ifPresent((access) -> parameters.put("Access", access));
		settings.choice("permissions", properties.permissions(), "Read", "Add", "Modify")
			.ifPresent((permissions) -> parameters.put("Permissions", permissions));
		return new OAuth1Provider.Server(
				url(settings, "request-token-uri", properties.requestTokenUri(), smugMug, "getRequestToken"),
				url(settings, "authorization-uri", values.authorizationUri(), smugMug, "authorize"),
				url(settings, "token-uri", values.tokenUri(), smugMug, "getAccessToken"),
				settings.url("user-info-uri", values.userInfoUri())
					.orElse(smugMug ? "https://api.smugmug.com/api/v2!authuser" : null),
				parameters, settings.claims(smugMug ? SMUGMUG_CLAIMS : ClaimPaths.COMMON));
	}

	private static String url(RemoteProviderSettings settings, String setting, @Nullable String value, boolean smugMug,
			String smugMugPath) {
		Optional<String> url = settings.url(setting, value);
		return smugMug ? url.orElse(SMUGMUG_OAUTH + smugMugPath) : settings.required(setting, url);
	}

}
