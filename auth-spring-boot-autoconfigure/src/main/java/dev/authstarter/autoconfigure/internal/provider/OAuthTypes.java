package dev.authstarter.autoconfigure.internal.provider;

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
import dev.authstarter.autoconfigure.internal.settings.ProviderProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.SetupException;
import dev.authstarter.provider.oauth2.internal.Apple;
import dev.authstarter.provider.oauth2.internal.Dialect;
import dev.authstarter.provider.oauth2.internal.Microsoft;
import dev.authstarter.provider.oauth2.internal.Presets;
import dev.authstarter.provider.oauth2.internal.Registration;
import dev.authstarter.provider.oauth2.internal.RequiredClaim;
import dev.authstarter.provider.oauth2.internal.Scopes;
import dev.authstarter.provider.oauth2.internal.Slack;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.token.internal.PemKeys;

/**
 * Each OAuth 2 and OpenID Connect type: its preset, and the settings that only it has.
 */
public final class OAuthTypes {

	public static final Map<String, Kind> ALL = Map.ofEntries(kind("oidc", (settings) -> issued("", settings), "mode"),
			kind("oauth2", OAuthTypes::oauth2),
			kind("google", OAuthTypes::google, "mode", "hosted-domain", "offline-access"),
			kind("github", OAuthTypes::gitHub, "base-url"), kind("twitch", (settings) -> Presets.twitch(), "mode"),
			kind("facebook", OAuthTypes::facebook, "api-version"),
			kind("apple", (settings) -> Presets.apple(), "team-id", "key-id", "private-key"),
			kind("microsoft", OAuthTypes::microsoft, "base-url", "tenant", "allowed-tenants"),
			kind("discord", (settings) -> Presets.discord()),
			kind("slack", OAuthTypes::slack, "team-id", "team-in-subject"),
			kind("spotify", (settings) -> Presets.spotify()), kind("x", (settings) -> Presets.x()),
			kind("yahoo", (settings) -> Presets.yahoo()), kind("linkedin", (settings) -> Presets.linkedIn()),
			kind("gitlab", (settings) -> Presets.gitLab(base(settings, "https://gitlab.com")), "base-url"),
			kind("jumpcloud", (settings) -> Presets.jumpCloud()),
			kind("keycloak", (settings) -> issued("Keycloak", settings)),
			kind("cognito", (settings) -> issued("Cognito", settings).fallbackScopes("openid", "email")),
			kind("okta", (settings) -> issued("Okta", settings)),
			kind("auth0", (settings) -> issued("Auth0", settings)));

	private OAuthTypes() {
	}

	private static Map.Entry<String, Kind> kind(String type, Function<RemoteSettings, Registration> preset,
			String... settings) {
		return Map.entry(type, new Kind(preset, Set.of(settings)));
	}

	private static String base(RemoteSettings settings, String usual) {
		return settings.baseUrl("base-url", settings.values().baseUrl()).orElse(usual);
	}

	private static Registration issued(String displayName, RemoteSettings settings) {
		if (settings.values().discoveryUri() == null) {
			settings.required("issuer", Optional.ofNullable(settings.values().issuer()));
		}
		return Presets.openId(displayName);
	}

	private static Registration oauth2(RemoteSettings settings) {
		settings.required("authorization-uri", Optional.ofNullable(settings.values().authorizationUri()));
		settings.required("token-uri", Optional.ofNullable(settings.values().tokenUri()));
		return Presets.oauth2("");
	}

	private static Registration google(RemoteSettings settings) {
		Registration google = Presets.google();
		settings.text("hosted-domain", settings.values().hostedDomain()).ifPresent((domain) -> {
			Settings.require(Address.email("a@" + domain).isPresent(),
					"%s is '%s', which is no domain.".formatted(settings.property("hosted-domain"), domain),
					"Give one plain domain, such as example.com.");
			google.parameter("hd", domain).dialect(new RequiredClaim("hd", domain, settings.property("hosted-domain")));
		});
		// Google sends a refresh token only when it has just asked for consent.
		return Boolean.TRUE.equals(settings.values().offlineAccess())
				? google.parameter("access_type", "offline").parameter("prompt", "consent") : google;
	}

	private static Registration gitHub(RemoteSettings settings) {
		String base = base(settings, "https://github.com");
		if (!Presets.isHostedByGitHub(base) && settings.values().trustEmail() == null) {
			settings.warn(
					"GitHub Enterprise Server verifies no address, so email() is empty. Set %s to true if people cannot choose their own address there, or else to false."
						.formatted(settings.property("trust-email")));
		}
		return Presets.gitHub(base);
	}

	private static Registration facebook(RemoteSettings settings) {
		// In YAML, 24.0 is a number, and no harm comes of it.
		String version = Objects.requireNonNullElse(settings.values().apiVersion(), "v24.0").strip();
		Settings.require(version.matches("v?\\d+(\\.\\d+)?"),
				"%s is '%s'.".formatted(settings.property("api-version"), version),
				"Give a Graph API version, such as v24.0.");
		return Presets.facebook((version.startsWith("v") ? "" : "v") + version + (version.contains(".") ? "" : ".0"));
	}

	private static Registration slack(RemoteSettings settings) {
		Optional<String> team = settings.text("team-id", settings.values().teamId());
		Boolean teamInSubject = settings.values().teamInSubject();
		Dialect admission = team.<Dialect>map((id) -> new RequiredClaim(Slack.TEAM, id, settings.property("team-id")))
			.orElse(Dialect.STANDARD);
		Registration slack = Presets.slack()
			.dialect(Boolean.TRUE.equals(teamInSubject) ? new Slack(admission) : admission);
		team.ifPresent((id) -> slack.parameter("team", id));
		return slack;
	}

	private static Registration microsoft(RemoteSettings settings) {
		ProviderProperties values = settings.values();
		String base = base(settings, "https://login.microsoftonline.com");
		String tenant = settings.text("tenant", values.tenant()).orElse(Microsoft.usualTenant(base));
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
				tenant.matches("(?i)common|organizations|consumers|[a-z0-9-]+(\\.[a-z0-9-]+)+|" + Microsoft.TENANT_ID),
				"%s is '%s'.".formatted(settings.property("tenant"), tenant),
				"Set it to common, organizations, consumers, or a tenant's id or domain.");
		List<String> allowed = Scopes.split(Objects.requireNonNullElse(values.allowedTenants(), List.of()));
		Settings.require(
				(values.allowedTenants() == null || !allowed.isEmpty())
						&& allowed.stream().allMatch((id) -> id.matches(Microsoft.TENANT_ID)),
				"%s is %s, but tokens name a tenant only by its id.".formatted(settings.property("allowed-tenants"),
						allowed),
				"List directory (tenant) ids, which are UUIDs, or remove it to admit every tenant.");
		return Presets.microsoft(base, tenant.toLowerCase(Locale.ROOT),
				allowed.stream().map((id) -> id.toLowerCase(Locale.ROOT)).collect(Collectors.toSet()));
	}

	static Supplier<String> appleSecret(RemoteSettings settings, Clock clock) {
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
		return Apple.secret(settings.clientId(),
				settings.required("team-id", settings.text("team-id", values.teamId())),
				settings.required("key-id", settings.text("key-id", values.keyId())), key, clock);
	}

	/** A type with the setting "mode" can do without a secret. */
	record Kind(Function<RemoteSettings, Registration> preset, Set<String> settings) {
	}

}
