package dev.authstarter.provider.oauth2.internal;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import com.nimbusds.jose.jwk.ECKey;
import dev.authstarter.autoconfigure.internal.check.StartupProblem;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.provider.RemoteProviderSettings;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.SetupException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.token.internal.PemKeys;

/** The OAuth 2 and OpenID Connect types, each with its preset and its settings. */
final class OAuth2ProviderTypes {

	static final Map<String, ProviderType> ALL = Map.ofEntries(
			openId("oidc", (settings, properties) -> withRequiredIssuer("", settings, properties), "mode"),
			openId("google", OAuth2ProviderTypes::google, "mode", "hosted-domain", "offline-access"),
			openId("twitch", (settings, properties) -> OAuth2Presets.twitch(), "mode"),
			openId("apple", (settings, properties) -> OAuth2Presets.apple(), "team-id", "key-id", "private-key"),
			openId("microsoft", OAuth2ProviderTypes::microsoft, "base-url", "tenant", "allowed-tenants"),
			openId("slack", OAuth2ProviderTypes::slack, "team-id", "team-in-subject"),
			openId("yahoo", (settings, properties) -> OAuth2Presets.yahoo()),
			openId("linkedin", (settings, properties) -> OAuth2Presets.linkedIn()),
			openId("gitlab", OAuth2ProviderTypes::gitLab, "base-url"),
			openId("jumpcloud", (settings, properties) -> OAuth2Presets.jumpCloud()),
			openId("keycloak", (settings, properties) -> withRequiredIssuer("Keycloak", settings, properties)),
			openId("cognito", OAuth2ProviderTypes::cognito),
			openId("okta", (settings, properties) -> withRequiredIssuer("Okta", settings, properties)),
			openId("auth0", (settings, properties) -> withRequiredIssuer("Auth0", settings, properties)),
			plain("oauth2", (settings, properties) -> oauth2(settings)),
			plain("github", OAuth2ProviderTypes::gitHub, "base-url"),
			plain("facebook", OAuth2ProviderTypes::facebook, "api-version"),
			plain("discord", (settings, properties) -> OAuth2Presets.discord()),
			plain("spotify", (settings, properties) -> OAuth2Presets.spotify()),
			plain("x", (settings, properties) -> OAuth2Presets.x()));

	private OAuth2ProviderTypes() {
	}

	private static Map.Entry<String, ProviderType> openId(String type, Preset preset, String... own) {
		return plain(type, preset,
				Stream.concat(Stream.of(own), Stream.of("jwk-set-uri", "discovery-uri")).toArray(String[]::new));
	}

	private static Map.Entry<String, ProviderType> plain(String type, Preset preset, String... own) {
		List<String> settings = new ArrayList<>(List.of(own));
		settings.addAll(List.of("issuer", "scopes", "prompt", "client-authentication", "pkce", "confirm-email"));
		return Map.entry(type, new ProviderType(preset, RemoteProviderSettings.sharedAnd(settings)));
	}

	private static OAuth2Registration gitLab(RemoteProviderSettings settings, OAuth2ProviderProperties properties) {
		return OAuth2Presets.gitLab(baseUrl(settings, properties, "https://gitlab.com"));
	}

	private static OAuth2Registration cognito(RemoteProviderSettings settings, OAuth2ProviderProperties properties) {
		OAuth2Registration cognito = withRequiredIssuer("Cognito", settings, properties);
		cognito.fallbackScopes = List.of("openid", "email");
		return cognito;
	}

	private static String baseUrl(RemoteProviderSettings settings, OAuth2ProviderProperties properties,
			String defaultUrl) {
		return settings.baseUrl("base-url", properties.baseUrl()).orElse(defaultUrl);
	}

	private static OAuth2Registration withRequiredIssuer(String displayName, RemoteProviderSettings settings,
			OAuth2ProviderProperties properties) {
		if (properties.discoveryUri() == null) {
			settings.required("issuer", Optional.ofNullable(properties.issuer()));
		}
		return OAuth2Presets.openId(displayName);
	}

	private static OAuth2Registration oauth2(RemoteProviderSettings settings) {
		settings.required("authorization-uri", Optional.ofNullable(settings.values().authorizationUri()));
		settings.required("token-uri", Optional.ofNullable(settings.values().tokenUri()));
		return OAuth2Presets.oauth2("");
	}

	private static OAuth2Registration google(RemoteProviderSettings settings, OAuth2ProviderProperties properties) {
		OAuth2Registration google = OAuth2Presets.google();
		settings.text("hosted-domain", properties.hostedDomain()).ifPresent((domain) -> {
			Settings.require(Address.email("a@" + domain).isPresent(),
					"%s is '%s', which is no domain.".formatted(settings.property("hosted-domain"), domain),
					"Give one plain domain, such as example.com.");
			google.parameter("hd", domain)
				.dialect(new RequiredClaimDialect("hd", domain, settings.property("hosted-domain")));
		});
		// Google sends a refresh token only when it has just asked for consent.
		return Boolean.TRUE.equals(properties.offlineAccess())
				? google.parameter("access_type", "offline").parameter("prompt", "consent") : google;
	}

	private static OAuth2Registration gitHub(RemoteProviderSettings settings, OAuth2ProviderProperties properties) {
		String base = baseUrl(settings, properties, "https://github.com");
		if (!OAuth2Presets.isHostedByGitHub(base) && settings.values().trustEmail() == null) {
			settings.warn(
					"GitHub Enterprise Server verifies no address, so email() is empty. Set %s to true if people cannot choose their own address there, or else to false."
						.formatted(settings.property("trust-email")));
		}
		return OAuth2Presets.gitHub(base);
	}

	private static OAuth2Registration facebook(RemoteProviderSettings settings, OAuth2ProviderProperties properties) {
		// YAML reads 24.0 as a number, which is harmless here.
		String version = Objects.requireNonNullElse(properties.apiVersion(), "v24.0").strip();
		Settings.require(version.matches("v?\\d+(\\.\\d+)?"),
				"%s is '%s'.".formatted(settings.property("api-version"), version),
				"Give a Graph API version, such as v24.0.");
		return OAuth2Presets
			.facebook((version.startsWith("v") ? "" : "v") + version + (version.contains(".") ? "" : ".0"));
	}

	private static OAuth2Registration slack(RemoteProviderSettings settings, OAuth2ProviderProperties properties) {
		Optional<String> team = settings.text("team-id", properties.teamId());
		Boolean teamInSubject = properties.teamInSubject();
		OAuth2Dialect teamCheck = team
			.<OAuth2Dialect>map((id) -> new RequiredClaimDialect(SlackDialect.TEAM, id, settings.property("team-id")))
			.orElse(OAuth2Dialect.STANDARD);
		OAuth2Registration slack = OAuth2Presets.slack()
			.dialect(Boolean.TRUE.equals(teamInSubject) ? new SlackDialect(teamCheck) : teamCheck);
		team.ifPresent((id) -> slack.parameter("team", id));
		return slack;
	}

	/** A Slack user id is unique only within its workspace. */
	static Optional<StartupProblem> slackWorkspaceProblem(ProviderEntry entry) {
		OAuth2ProviderProperties properties = entry.bind(OAuth2ProviderProperties.class);
		if (properties.teamId() != null || properties.teamInSubject() != null) {
			return Optional.empty();
		}
		return Optional.of(StartupProblem
			.of("Neither %s nor team-in-subject is set, and people in two Slack workspaces can have the same subject."
				.formatted(entry.property("team-id")),
					"Set team-id to admit one workspace. To admit any, set %s to true, which changes every subject."
						.formatted(entry.property("team-in-subject")))
			.withSetting(entry.property("team-id"), "${SLACK_TEAM_ID}"));
	}

	private static OAuth2Registration microsoft(RemoteProviderSettings settings, OAuth2ProviderProperties properties) {
		String base = baseUrl(settings, properties, "https://login.microsoftonline.com");
		String tenant = settings.text("tenant", properties.tenant()).orElse(MicrosoftDialect.defaultTenant(base));
		Optional<String> issuer = settings.baseUrl("issuer", properties.issuer());
		if (issuer.isPresent()) {
			Matcher parts = Pattern.compile("(.+://.+)/([^/]+)/v2\\.0").matcher(issuer.get());
			Settings.require(
					parts.matches() && properties.baseUrl() == null
							&& (properties.tenant() == null || tenant.equalsIgnoreCase(parts.group(2))),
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
		return OAuth2Presets.microsoft(base, tenant.toLowerCase(Locale.ROOT), allowedTenants(settings, properties));
	}

	private static Set<String> allowedTenants(RemoteProviderSettings settings, OAuth2ProviderProperties properties) {
		List<String> allowed = ScopeParser.split(Objects.requireNonNullElse(properties.allowedTenants(), List.of()));
		Settings.require(
				(properties.allowedTenants() == null || !allowed.isEmpty())
						&& allowed.stream().allMatch((id) -> id.matches(MicrosoftDialect.TENANT_ID)),
				"%s is %s, but tokens name a tenant only by its id.".formatted(settings.property("allowed-tenants"),
						allowed),
				"List directory (tenant) ids, which are UUIDs, or remove it to admit every tenant.");
		return allowed.stream().map((id) -> id.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
	}

	static Supplier<String> appleSecret(RemoteProviderSettings settings, OAuth2ProviderProperties properties,
			Clock clock) {
		String property = settings.property("private-key");
		Settings.require(settings.values().clientSecret() == null || properties.privateKey() == null,
				"Both %s and client-secret are set.".formatted(property),
				"Remove client-secret: it is made from the key.");
		String pem = settings.required("private-key", settings.text("private-key", properties.privateKey()));
		if (!(PemKeys.read(pem, property) instanceof ECKey key)) {
			throw new SetupException(property + " is not an EC key.",
					"Give the .p8 file from Apple's developer account.");
		}
		return AppleDialect.secret(settings.clientId(),
				settings.required("team-id", settings.text("team-id", properties.teamId())),
				settings.required("key-id", settings.text("key-id", properties.keyId())), key, clock);
	}

	/** A type that has the setting "mode" can work without a client secret. */
	record ProviderType(Preset preset, Set<String> settings) {
	}

	interface Preset {

		OAuth2Registration apply(RemoteProviderSettings settings, OAuth2ProviderProperties properties);

	}

}
