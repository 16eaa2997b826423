package dev.authstarter.provider.oauth2.internal;

import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactory;
import dev.authstarter.autoconfigure.internal.provider.RemoteProviderSettings;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.signin.Provider;

/**
 * Creates the OAuth 2 and OpenID Connect providers by applying the settings to a preset.
 */
record OAuth2ProviderFactory(OutboundClientFactory clients,
		Clock clock) implements ProviderFactory<OAuth2ProviderProperties> {

	@Override
	public Set<String> types() {
		return OAuth2ProviderTypes.ALL.keySet();
	}

	@Override
	public Class<OAuth2ProviderProperties> propertiesType() {
		return OAuth2ProviderProperties.class;
	}

	@Override
	public Set<String> settings(ProviderEntry entry) {
		return typeOf(entry).settings();
	}

	@Override
	public Provider create(ProviderEntry entry, OAuth2ProviderProperties properties) {
		RemoteProviderSettings settings = new RemoteProviderSettings(entry);
		OAuth2ProviderTypes.ProviderType type = typeOf(entry);
		String clientId = settings.clientId();
		OAuth2Registration registration = type.preset().apply(settings, properties);
		registration.clientId = clientId;
		applyUrls(settings, properties, registration);
		applyRequest(settings, properties, registration);
		applyCredentials(settings, properties, type, registration);
		registration.claims(settings.claims(registration.claims));
		return new OAuth2Provider(entry.brandLabel(registration.displayName), registration, settings.http(this.clients),
				this.clock);
	}

	private static OAuth2ProviderTypes.ProviderType typeOf(ProviderEntry entry) {
		return Objects.requireNonNull(OAuth2ProviderTypes.ALL.get(entry.type()));
	}

	private static void applyUrls(RemoteProviderSettings settings, OAuth2ProviderProperties properties,
			OAuth2Registration registration) {
		settings.baseUrl("issuer", properties.issuer()).ifPresent(registration::issuer);
		settings.url("discovery-uri", properties.discoveryUri()).ifPresent(registration::discovery);
		registration.override(new OAuth2Endpoints(
				settings.url("authorization-uri", settings.values().authorizationUri()).orElse(null),
				settings.url("token-uri", settings.values().tokenUri()).orElse(null),
				settings.url("user-info-uri", settings.values().userInfoUri()).orElse(null),
				settings.url("jwk-set-uri", properties.jwkSetUri()).orElse(null)));
	}

	private static void applyRequest(RemoteProviderSettings settings, OAuth2ProviderProperties properties,
			OAuth2Registration registration) {
		List<String> scopes = ScopeParser.split(properties.scopes());
		if (!scopes.isEmpty()) {
			registration.scopes = scopes;
			registration.fallbackScopes = List.of();
		}
		settings.text("prompt", properties.prompt()).ifPresent((prompt) -> registration.parameter("prompt", prompt));
		settings.parameters(OAuth2AuthorizationRequests.RESERVED_PARAMETERS).forEach(registration::parameter);
		settings.choice("parameters.response_mode", settings.values().parameters().get("response_mode"), "query",
				"form_post");
		Optional.ofNullable(properties.pkce()).ifPresent(registration::pkce);
	}

	private void applyCredentials(RemoteProviderSettings settings, OAuth2ProviderProperties properties,
			OAuth2ProviderTypes.ProviderType type, OAuth2Registration registration) {
		Optional<OAuth2ClientAuthMethod> method = settings
			.choice("client-authentication",
					Optional.ofNullable(properties.clientAuthentication())
						.map((name) -> name.replaceFirst("^client[_-]secret[_-]", ""))
						.orElse(null),
					"basic", "post", "none")
			.map((name) -> OAuth2ClientAuthMethod.valueOf(name.toUpperCase(Locale.ROOT)));
		method.ifPresent(registration::authentication);
		Optional<String> secret = settings.clientSecret();
		String defaultMode = (type.settings().contains("mode") && secret.isEmpty() && method.isEmpty()) ? "oidc"
				: "oauth";
		if (settings.choice("mode", properties.mode(), "oidc", "oauth").orElse(defaultMode).equals("oidc")) {
			Settings.require(!Boolean.TRUE.equals(properties.offlineAccess()),
					settings.property("offline-access")
							+ " asks for a refresh token, but mode 'oidc' gets only an ID token.",
					"Set %s, and leave mode unset or set it to oauth.".formatted(settings.property("client-secret")));
			registration.idTokenOnly = true;
		}
		else if (method.orElse(null) == OAuth2ClientAuthMethod.NONE) {
			Settings.require(secret.isEmpty() && !Boolean.FALSE.equals(properties.pkce()),
					settings.property("client-authentication")
							+ " is 'none', which sends no secret and relies on PKCE.",
					"Remove client-secret and pkce, or choose basic or post.");
			registration.pkce(true);
		}
		else if (type.settings().contains("private-key") && (secret.isEmpty() || properties.privateKey() != null)) {
			registration.secret = OAuth2ProviderTypes.appleSecret(settings, properties, this.clock);
		}
		else {
			String value = settings.required("client-secret", secret);
			registration.secret = () -> value;
		}
	}

}
