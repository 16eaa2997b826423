package dev.authstarter.provider.oauth2.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.check.StartupProblem;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactory;
import dev.authstarter.autoconfigure.internal.provider.RemoteProviderSettings;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.signin.Provider;

import org.springframework.context.ApplicationContext;

/** The OAuth 2 and OpenID Connect types, each with its preset and its settings. */
public record OAuth2ProviderFactory(
		ApplicationContext context) implements ProviderFactory<OAuth2ProviderProperties>, StartupCheck {

	private static final Map<String, ProviderType> TYPES = Map.ofEntries(
			openId("oidc", (mapper) -> mapper.withRequiredIssuer(""), "mode"),
			openId("google", OAuth2SettingsMapper::google, "mode", "hosted-domain", "offline-access"),
			openId("twitch", (mapper) -> OAuth2Presets.twitch(), "mode"),
			openId("apple", (mapper) -> OAuth2Presets.apple(), "team-id", "key-id", "private-key"),
			openId("microsoft", OAuth2SettingsMapper::microsoft, "base-url", "tenant", "allowed-tenants"),
			openId("slack", OAuth2SettingsMapper::slack, "team-id", "team-in-subject"),
			openId("yahoo", (mapper) -> OAuth2Presets.yahoo()),
			openId("linkedin", (mapper) -> OAuth2Presets.linkedIn()),
			openId("gitlab", (mapper) -> OAuth2Presets.gitLab(mapper.baseUrl("https://gitlab.com")), "base-url"),
			openId("jumpcloud", (mapper) -> OAuth2Presets.jumpCloud()),
			openId("keycloak", (mapper) -> mapper.withRequiredIssuer("Keycloak")),
			openId("cognito", (mapper) -> mapper.withRequiredIssuer("Cognito", "openid", "email")),
			openId("okta", (mapper) -> mapper.withRequiredIssuer("Okta")),
			openId("auth0", (mapper) -> mapper.withRequiredIssuer("Auth0")),
			oauth2("oauth2", OAuth2SettingsMapper::oauth2), oauth2("github", OAuth2SettingsMapper::gitHub, "base-url"),
			oauth2("facebook", OAuth2SettingsMapper::facebook, "api-version"),
			oauth2("discord", (mapper) -> OAuth2Presets.discord()),
			oauth2("spotify", (mapper) -> OAuth2Presets.spotify()), oauth2("x", (mapper) -> OAuth2Presets.x()));

	private static Map.Entry<String, ProviderType> openId(String type,
			Function<OAuth2SettingsMapper, OAuth2Registration> preset, String... own) {
		return oauth2(type, preset,
				Stream.concat(Stream.of(own), Stream.of("jwk-set-uri", "discovery-uri")).toArray(String[]::new));
	}

	private static Map.Entry<String, ProviderType> oauth2(String type,
			Function<OAuth2SettingsMapper, OAuth2Registration> preset, String... own) {
		List<String> settings = new ArrayList<>(List.of(own));
		settings.addAll(List.of("issuer", "scopes", "prompt", "client-authentication", "pkce", "confirm-email",
				"store-tokens"));
		return Map.entry(type, new ProviderType(preset, RemoteProviderSettings.sharedAnd(settings)));
	}

	@Override
	public Set<String> types() {
		return TYPES.keySet();
	}

	@Override
	public Class<OAuth2ProviderProperties> propertiesType() {
		return OAuth2ProviderProperties.class;
	}

	@Override
	public Set<String> settings(ProviderEntry entry) {
		return Objects.requireNonNull(TYPES.get(entry.type())).settings();
	}

	@Override
	public Provider create(ProviderEntry entry, OAuth2ProviderProperties properties) {
		OutboundClientFactory clients = this.context.getBean(OutboundClientFactory.class);
		RemoteProviderSettings settings = new RemoteProviderSettings(entry);
		OAuth2Registration registration = registration(entry, properties, clients);
		return new OAuth2Provider(entry.brandLabel(registration.displayName), registration, settings.http(clients),
				clients.clock());
	}

	/**
	 * The refresher has its own connections and limits, so that a job which refreshes
	 * many tokens cannot hold up sign-ins.
	 */
	public OAuth2TokenRefresher createRefresher(ProviderEntry entry) {
		OutboundClientFactory clients = this.context.getBean(OutboundClientFactory.class);
		return new OAuth2TokenRefresher(registration(entry, entry.bind(OAuth2ProviderProperties.class), clients),
				new RemoteProviderSettings(entry).http(clients), clients.clock());
	}

	private static OAuth2Registration registration(ProviderEntry entry, OAuth2ProviderProperties properties,
			OutboundClientFactory clients) {
		return new OAuth2SettingsMapper(new RemoteProviderSettings(entry), properties, clients.clock())
			.map(Objects.requireNonNull(TYPES.get(entry.type())));
	}

	/** A Slack user id is unique only within its workspace. */
	@Override
	public List<StartupProblem> problems() {
		List<StartupProblem> problems = new ArrayList<>();
		for (ProviderEntry entry : ProviderEntry.ofType(this.context.getEnvironment(), "slack")) {
			OAuth2ProviderProperties properties = entry.bind(OAuth2ProviderProperties.class);
			if (properties.teamId() == null && properties.teamInSubject() == null) {
				problems.add(StartupProblem.of(
						"Neither %s nor team-in-subject is set, so users in different Slack workspaces could have the same subject."
							.formatted(entry.property("team-id")),
						"Set team-id to allow one workspace. To allow any workspace, set %s to true, which changes every subject."
							.formatted(entry.property("team-in-subject")))
					.withSetting(entry.property("team-id"), "${SLACK_TEAM_ID}"));
			}
		}
		return problems;
	}

	record ProviderType(Function<OAuth2SettingsMapper, OAuth2Registration> preset, Set<String> settings) {
	}

}
