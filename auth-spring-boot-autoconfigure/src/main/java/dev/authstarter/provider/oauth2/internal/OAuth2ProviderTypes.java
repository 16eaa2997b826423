package dev.authstarter.provider.oauth2.internal;

import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import com.nimbusds.jose.jwk.ECKey;
import dev.authstarter.autoconfigure.internal.provider.RemoteProviderSettings;
import dev.authstarter.autoconfigure.internal.settings.ProviderProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.SetupException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.token.internal.PemKeys;

/**
 * Each OAuth 2 and OpenID Connect type: its preset, and the settings that only it has.
 */
public final class OAuth2ProviderTypes {

	public static final Map<String, ProviderType> ALL = Map.ofEntries(
			kind("oidc", (settings) -> withRequiredIssuer("", settings), "mode"),
			kind("oauth2", OAuth2ProviderTypes::oauth2),
			kind("google", OAuth2ProviderTypes::google, "mode", "hosted-domain", "offline-access"),
			kind("github", OAuth2ProviderTypes::gitHub, "base-url"),
			kind("twitch", (settings) -> OAuth2Presets.twitch(), "mode"),
			kind("facebook", OAuth2ProviderTypes::facebook, "api-version"),
			kind("apple", (settings) -> OAuth2Presets.apple(), "team-id", "key-id", "private-key"),
			kind("microsoft", OAuth2ProviderTypes::microsoft, "base-url", "tenant", "allowed-tenants"),
			kind("discord", (settings) -> OAuth2Presets.discord()),
			kind("slack", OAuth2ProviderTypes::slack, "team-id", "team-in-subject"),
			kind("spotify", (settings) -> OAuth2Presets.spotify()), kind("x", (settings) -> OAuth2Presets.x()),
			kind("yahoo", (settings) -> OAuth2Presets.yahoo()),
			kind("linkedin", (settings) -> OAuth2Presets.linkedIn()),
			kind("gitlab", (settings) -> OAuth2Presets.gitLab(baseUrl(settings, "https://gitlab.com")), "base-url"),
			kind("jumpcloud", (settings) -> OAuth2Presets.jumpCloud()),
			kind("keycloak", (settings) -> withRequiredIssuer("Keycloak", settings)),
			kind("cognito", (settings) -> withRequiredIssuer("Cognito", settings).fallbackScopes("openid", "email")),
			kind("okta", (settings) -> withRequiredIssuer("Okta", settings)),
			kind("auth0", (settings) -> withRequiredIssuer("Auth0", settings)));

	private OAuth2ProviderTypes() {
	}

	private static Map.Entry<String, ProviderType> kind(String type,
			Function<RemoteProviderSettings, OAuth2Registration> preset, String... settings) {
		return Map.entry(type, new ProviderType(preset, Set.of(settings)));
	}

	private static String baseUrl(RemoteProviderSettings settings, String defaultUrl) {
		return settings.baseUrl("base-url", settings.values().baseUrl()).orElse(defaultUrl);
	}

	private static OAuth2Registration withRequiredIssuer(String displayName, RemoteProviderSettings settings) {
		if (settings.values().discoveryUri() == null) {
			settings.required("issuer", Optional.ofNullable(settings.values().issuer()));
		}
		return OAuth2Presets.openId(displayName);
	}

	private static OAuth2Registration oauth2(RemoteProviderSettings settings) {
		settings.required("authorization-uri", Optional.ofNullable(settings.values().authorizationUri()));
		settings.required("token-uri", Optional.ofNullable(settings.values().tokenUri()));
		return OAuth2Presets.oauth2("");
	}

	private static OAuth2Registration google(RemoteProviderSettings settings) {
		OAuth2Registration google = OAuth2Presets.google();
		settings.text("hosted-domain", settings.values().hostedDomain()).ifPresent((domain) -> {
			Settings.require(Address.email("a@" + domain).isPresent(),
					"%s is '%s', which is no domain.".formatted(settings.property("hosted-domain"), domain),
					"Give one plain domain, such as example.com.");
			google.parameter("hd", domain)
				.dialect(new RequiredClaimDialect("hd", domain, settings.property("hosted-domain")));
		});
		// Google sends a refresh token only when it has just asked for consent.
		return Boolean.TRUE.equals(settings.values().offlineAccess())
				? google.parameter("access_type", "offline").parameter("prompt", "consent") : google;
	}

	private static OAuth2Registration gitHub(RemoteProviderSettings settings) {
		String base = baseUrl(settings, "https://github.com");
		if (!OAuth2Presets.isHostedByGitHub(base) && settings.values().trustEmail() == null) {
			settings.warn(
					"GitHub Enterprise Server verifies no address, so email() is empty. Set %s to true if people cannot choose their own address there, or else to false."
						.formatted(settings.property("trust-email")));
		}
		return OAuth2Presets.gitHub(base);
	}

	private static OAuth2Registration facebook(RemoteProviderSettings settings) {
		// In YAML, 24.0 is a number, and no harm comes of it.
		String version = Objects.requireNonNullElse(settings.values().apiVersion(), "v24.0").strip();
		Settings.require(version.matches("v?\\d+(\\.\\d+)?"),
				"%s is '%s'.".formatted(settings.property("api-version"), version),
				"Give a Graph API version, such as v24.0.");
		return OAuth2Presets
			.facebook((version.startsWith("v") ? "" : "v") + version + (version.contains(".") ? "" : ".0"));
	}

	private static OAuth2Registration slack(RemoteProviderSettings settings) {
		Optional<String> team = settings.text("team-id", settings.values().teamId());
		Boolean teamInSubject = settings.values().teamInSubject();
		OAuth2Dialect admission = team
			.<OAuth2Dialect>map((id) -> new RequiredClaimDialect(SlackDialect.TEAM, id, settings.property("team-id")))
			.orElse(OAuth2Dialect.STANDARD);
		OAuth2Registration slack = OAuth2Presets.slack()
			.dialect(Boolean.TRUE.equals(teamInSubject) ? new SlackDialect(admission) : admission);
		team.ifPresent((id) -> slack.parameter("team", id));
		return slack;
	}

	private static OAuth2Registration microsoft(RemoteProviderSettings settings) {
		ProviderProperties values = settings.values();
		String base = baseUrl(settings, "https://login.microsoftonline.com");
		String tenant = settings.text("tenant", values.tenant()).orElse(MicrosoftDialect.defaultTenant(base));
		Optional<String> issuer = settings.baseUrl("issuer", values.issuer());
		if (issuer.isPresent()) {
			Matcher parts = Pattern.compile("(.+://.+)/([^/]+)/v2\\.0").matcher(issuer.get());
			Settings.require(
					parts.matches() && values.baseUrl() == null
							&& (values.tenant() == null || tenant.equalsIgnoreCase(parts.group(2))),
					settings.property("issuer")
							+ " does not end in /<tenant>/v2.0, or conflicts with base-url or tenant.",
					"Remove it and set " + settings.property("tenant") + ".");
			base = parts.group(1);
			tenant = parts.group(2);
		}
		Settings.require(
				tenant.matches(
						"(?i)common|organizations|consumers|[a-z0-9-]+(\\.[a-z0-9-]+)+|" + MicrosoftDialect.TENANT_ID),
				"%s is '%s'.".formatted(settings.property("tenant"), tenant),
				"Set it to common, organizations, consumers, or a tenant's id or domain.");
		List<String> allowed = ScopeParser.split(Objects.requireNonNullElse(values.allowedTenants(), List.of()));
		Settings.require(
				(values.allowedTenants() == null || !allowed.isEmpty())
						&& allowed.stream().allMatch((id) -> id.matches(MicrosoftDialect.TENANT_ID)),
				"%s is %s, but tokens name a tenant only by its id.".formatted(settings.property("allowed-tenants"),
						allowed),
				"List directory (tenant) ids, which are UUIDs, or remove it to admit every tenant.");
		return OAuth2Presets.microsoft(base, tenant.toLowerCase(Locale.ROOT),
				allowed.stream().map((id) -> id.toLowerCase(Locale.ROOT)).collect(Collectors.toSet()));
	}

	static Supplier<String> appleSecret(RemoteProviderSettings settings, Clock clock) {
		ProviderProperties values = settings.values();
		String property = settings.property("private-key");
		Settings.require(values.clientSecret() == null || values.privateKey() == null,
				"Both %s and client-secret are set.".formatted(property),
				"Remove client-secret: it is made from the key.");
		String pem = settings.required("private-key", settings.text("private-key", values.privateKey()));
		if (!(PemKeys.read(pem, property) instanceof ECKey key)) {
			throw new SetupException(property + " is not an EC key.",
					"Give the .p8 file from Apple's developer account.");
		}
		return AppleDialect.secret(settings.clientId(),
				settings.required("team-id", settings.text("team-id", values.teamId())),
				settings.required("key-id", settings.text("key-id", values.keyId())), key, clock);
	}

	/** A type with the setting "mode" can do without a secret. */
	record ProviderType(Function<RemoteProviderSettings, OAuth2Registration> preset, Set<String> settings) {
	}

}
