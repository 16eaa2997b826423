package dev.authstarter.autoconfigure.internal.provider;

import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.ProviderProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.provider.oauth2.internal.ClientAuthentication;
import dev.authstarter.provider.oauth2.internal.Endpoints;
import dev.authstarter.provider.oauth2.internal.OAuthProvider;
import dev.authstarter.provider.oauth2.internal.Registration;
import dev.authstarter.provider.oauth2.internal.Scopes;
import dev.authstarter.signin.Provider;

import org.springframework.core.env.Environment;

/**
 * Makes the OAuth 2 and OpenID Connect providers: a preset with the settings laid over
 * it.
 */
public final class OAuthProviders implements ProviderFactory {

	private static final Set<String> OAUTH2 = Set.of("issuer", "scopes", "prompt", "client-authentication", "pkce",
			EmailConfirmation.SETTING);

	private final Environment environment;

	private final Clock clock;

	private final EmailConfirmation confirmation;

	public OAuthProviders(Environment environment, Clock clock, EmailConfirmation confirmation) {
		this.environment = environment;
		this.clock = clock;
		this.confirmation = confirmation;
	}

	@Override
	public Set<String> types() {
		return OAuthTypes.ALL.keySet();
	}

	@Override
	public Provider create(ProviderEntry entry) {
		RemoteSettings settings = new RemoteSettings(entry, this.environment);
		OAuthTypes.Kind kind = Objects.requireNonNull(OAuthTypes.ALL.get(entry.type()));
		String clientId = settings.clientId();
		Registration registration = kind.preset().apply(settings).clientId(clientId);
		entry.allowOnly(Stream
			.of(RemoteSettings.SHARED, OAUTH2, kind.settings(),
					registration.isOpenId() ? Set.of("jwk-set-uri", "discovery-uri") : Set.<String>of())
			.flatMap(Set::stream)
			.toList());
		applyUrls(settings, registration);
		applyRequest(settings, registration);
		applyCredentials(settings, kind, registration);
		registration.claims(settings.claims(registration.claims()));
		Provider provider = new OAuthProvider(entry.presetLabel(registration.displayName()), registration,
				settings.http(this.clock), this.clock);
		return this.confirmation.apply(entry, provider, registration.claims(), registration.isGoogle());
	}

	private static void applyUrls(RemoteSettings settings, Registration registration) {
		ProviderProperties values = settings.values();
		settings.baseUrl("issuer", values.issuer()).ifPresent(registration::issuer);
		settings.url("discovery-uri", values.discoveryUri()).ifPresent(registration::discovery);
		registration.override(new Endpoints(settings.url("authorization-uri", values.authorizationUri()).orElse(null),
				settings.url("token-uri", values.tokenUri()).orElse(null),
				settings.url("user-info-uri", values.userInfoUri()).orElse(null),
				settings.url("jwk-set-uri", values.jwkSetUri()).orElse(null)));
	}

	private static void applyRequest(RemoteSettings settings, Registration registration) {
		ProviderProperties values = settings.values();
		List<String> scopes = Scopes.split(values.scopes());
		if (!scopes.isEmpty()) {
			registration.scopes(scopes).fallbackScopes();
		}
		settings.text("prompt", values.prompt()).ifPresent((prompt) -> registration.parameter("prompt", prompt));
		settings.parameters(OAuthProvider.OWN_PARAMETERS).forEach(registration::parameter);
		settings.choice("parameters.response_mode", values.parameters().get("response_mode"), "query", "form_post");
		Optional.ofNullable(values.pkce()).ifPresent(registration::pkce);
	}

	private void applyCredentials(RemoteSettings settings, OAuthTypes.Kind kind, Registration registration) {
		ProviderProperties values = settings.values();
		Optional<ClientAuthentication> method = settings
			.choice("client-authentication",
					Optional.ofNullable(values.clientAuthentication())
						.map((name) -> name.replaceFirst("^client[_-]secret[_-]", ""))
						.orElse(null),
					"basic", "post", "none")
			.map((name) -> ClientAuthentication.valueOf(name.toUpperCase(Locale.ROOT)));
		method.ifPresent(registration::authentication);
		Optional<String> secret = settings.clientSecret();
		String usualMode = (kind.settings().contains("mode") && secret.isEmpty() && method.isEmpty()) ? "oidc"
				: "oauth";
		if (settings.choice("mode", values.mode(), "oidc", "oauth").orElse(usualMode).equals("oidc")) {
			Settings.require(!Boolean.TRUE.equals(values.offlineAccess()),
					settings.property("offline-access")
							+ " asks for a refresh token, but mode 'oidc' gets only an ID token.",
					"Set %s, and leave mode unset or set it to oauth.".formatted(settings.property("client-secret")));
			registration.idTokenOnly();
		}
		else if (method.orElse(null) == ClientAuthentication.NONE) {
			Settings.require(secret.isEmpty() && !Boolean.FALSE.equals(values.pkce()),
					settings.property("client-authentication")
							+ " is 'none', which sends no secret and relies on PKCE.",
					"Remove client-secret and pkce, or choose basic or post.");
			registration.pkce(true);
		}
		else if (kind.settings().contains("private-key") && (secret.isEmpty() || values.privateKey() != null)) {
			registration.secret(OAuthTypes.appleSecret(settings, this.clock));
		}
		else {
			String value = settings.required("client-secret", secret);
			registration.secret(() -> value);
		}
	}

}
