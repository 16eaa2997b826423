package dev.authstarter.provider.oauth2.internal;

import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactory;
import dev.authstarter.autoconfigure.internal.provider.RemoteProviderSettings;
import dev.authstarter.autoconfigure.internal.settings.ProviderProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.provider.emailconfirmation.internal.EmailConfirmationPostProcessor;
import dev.authstarter.signin.Provider;

import org.springframework.core.env.Environment;

/**
 * Makes the OAuth 2 and OpenID Connect providers: a preset with the settings laid over
 * it.
 */
public final class OAuth2ProviderFactory implements ProviderFactory {

	private static final Set<String> OAUTH2 = Set.of("issuer", "scopes", "prompt", "client-authentication", "pkce",
			EmailConfirmationPostProcessor.SETTING);

	private final Environment environment;

	private final Clock clock;

	private final EmailConfirmationPostProcessor confirmation;

	public OAuth2ProviderFactory(Environment environment, Clock clock, EmailConfirmationPostProcessor confirmation) {
		this.environment = environment;
		this.clock = clock;
		this.confirmation = confirmation;
	}

	@Override
	public Set<String> types() {
		return OAuth2ProviderTypes.ALL.keySet();
	}

	@Override
	public Provider create(ProviderEntry entry) {
		RemoteProviderSettings settings = new RemoteProviderSettings(entry, this.environment);
		OAuth2ProviderTypes.ProviderType type = Objects.requireNonNull(OAuth2ProviderTypes.ALL.get(entry.type()));
		String clientId = settings.clientId();
		OAuth2Registration registration = type.preset().apply(settings).clientId(clientId);
		entry.allowOnly(Stream
			.of(RemoteProviderSettings.SHARED, OAUTH2, type.settings(),
					registration.isOpenId() ? Set.of("jwk-set-uri", "discovery-uri") : Set.<String>of())
			.flatMap(Set::stream)
			.toList());
		applyUrls(settings, registration);
		applyRequest(settings, registration);
		applyCredentials(settings, type, registration);
		registration.claims(settings.claims(registration.claims()));
		Provider provider = new OAuth2Provider(entry.brandLabel(registration.displayName()), registration,
				settings.http(this.clock), this.clock);
		return this.confirmation.apply(entry, provider, registration.claims(), registration.isGoogle());
	}

	private static void applyUrls(RemoteProviderSettings settings, OAuth2Registration registration) {
		ProviderProperties values = settings.values();
		settings.baseUrl("issuer", values.issuer()).ifPresent(registration::issuer);
		settings.url("discovery-uri", values.discoveryUri()).ifPresent(registration::discovery);
		registration
			.override(new OAuth2Endpoints(settings.url("authorization-uri", values.authorizationUri()).orElse(null),
					settings.url("token-uri", values.tokenUri()).orElse(null),
					settings.url("user-info-uri", values.userInfoUri()).orElse(null),
					settings.url("jwk-set-uri", values.jwkSetUri()).orElse(null)));
	}

	private static void applyRequest(RemoteProviderSettings settings, OAuth2Registration registration) {
		ProviderProperties values = settings.values();
		List<String> scopes = ScopeParser.split(values.scopes());
		if (!scopes.isEmpty()) {
			registration.scopes(scopes).fallbackScopes();
		}
		settings.text("prompt", values.prompt()).ifPresent((prompt) -> registration.parameter("prompt", prompt));
		settings.parameters(OAuth2Provider.RESERVED_PARAMETERS).forEach(registration::parameter);
		settings.choice("parameters.response_mode", values.parameters().get("response_mode"), "query", "form_post");
		Optional.ofNullable(values.pkce()).ifPresent(registration::pkce);
	}

	private void applyCredentials(RemoteProviderSettings settings, OAuth2ProviderTypes.ProviderType type,
			OAuth2Registration registration) {
		ProviderProperties values = settings.values();
		Optional<OAuth2ClientAuthMethod> method = settings
			.choice("client-authentication",
					Optional.ofNullable(values.clientAuthentication())
						.map((name) -> name.replaceFirst("^client[_-]secret[_-]", ""))
						.orElse(null),
					"basic", "post", "none")
			.map((name) -> OAuth2ClientAuthMethod.valueOf(name.toUpperCase(Locale.ROOT)));
		method.ifPresent(registration::authentication);
		Optional<String> secret = settings.clientSecret();
		String defaultMode = (type.settings().contains("mode") && secret.isEmpty() && method.isEmpty()) ? "oidc"
				: "oauth";
		if (settings.choice("mode", values.mode(), "oidc", "oauth").orElse(defaultMode).equals("oidc")) {
			Settings.require(!Boolean.TRUE.equals(values.offlineAccess()),
					settings.property("offline-access")
							+ " asks for a refresh token, but mode 'oidc' gets only an ID token.",
					"Set %s, and leave mode unset or set it to oauth.".formatted(settings.property("client-secret")));
			registration.idTokenOnly();
		}
		else if (method.orElse(null) == OAuth2ClientAuthMethod.NONE) {
			Settings.require(secret.isEmpty() && !Boolean.FALSE.equals(values.pkce()),
					settings.property("client-authentication")
							+ " is 'none', which sends no secret and relies on PKCE.",
					"Remove client-secret and pkce, or choose basic or post.");
			registration.pkce(true);
		}
		else if (type.settings().contains("private-key") && (secret.isEmpty() || values.privateKey() != null)) {
			registration.secret(OAuth2ProviderTypes.appleSecret(settings, this.clock));
		}
		else {
			String value = settings.required("client-secret", secret);
			registration.secret(() -> value);
		}
	}

}
