package dev.authstarter.provider.oauth2.internal;

import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.id.ClientID;
import dev.authstarter.internal.remote.ExpiresIn;
import dev.authstarter.signin.ProviderTokens;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import dev.authstarter.signin.internal.remote.ProviderHttp;
import dev.authstarter.signin.internal.remote.ProviderResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;

/**
 * Exchanges a code or a refresh token for tokens (RFC 6749 §4.1.3 and §6). Many providers
 * deviate from the RFC, so only a token is required: Azure AD B2C sends nothing but an ID
 * token.
 */
final class OAuth2TokenClient {

	private final OAuth2Registration registration;

	private final ProviderMetadataResolver server;

	private final ProviderHttp http;

	private final Clock clock;

	OAuth2TokenClient(OAuth2Registration registration, ProviderMetadataResolver server, ProviderHttp http,
			Clock clock) {
		this.registration = registration;
		this.server = server;
		this.http = http;
		this.clock = clock;
	}

	TokenResult exchange(String code, String redirectUri, @Nullable String verifier, List<String> asked) {
		Map<String, String> form = new LinkedHashMap<>();
		form.put("grant_type", "authorization_code");
		form.put("code", code);
		form.put("redirect_uri", redirectUri);
		if (verifier != null) {
			form.put("code_verifier", verifier);
		}
		TokenResponse response = post(form, code, Objects.toString(verifier, ""));
		Map<String, Object> fields = response.fields();
		ProviderTokens tokens = tokens(fields, asked);
		if (tokens.accessToken().isEmpty() && !this.registration.openId) {
			throw response.withoutAccessToken();
		}
		return new TokenResult(tokens, ClaimPaths.withoutTokens(fields));
	}

	/**
	 * Empty if the refresh token is no longer valid. An ID token in the response is
	 * dropped, since nothing verifies it.
	 */
	Optional<ProviderTokens> refresh(String refreshToken, List<String> granted) {
		Map<String, String> form = new LinkedHashMap<>();
		form.put("grant_type", "refresh_token");
		form.put("refresh_token", refreshToken);
		TokenResponse response = post(form, refreshToken);
		if (InvalidGrantResponses.matches(response.reply())) {
			return Optional.empty();
		}
		Map<String, Object> fields = new LinkedHashMap<>(response.fields());
		fields.remove("id_token");
		ProviderTokens tokens = tokens(fields, granted);
		if (tokens.accessToken().isEmpty()) {
			throw response.withoutAccessToken();
		}
		return Optional.of(tokens);
	}

	/** RFC 7009 §2.1. */
	void revoke(String token, String typeHint) {
		Map<String, String> form = new LinkedHashMap<>(Map.of("token", token, "token_type_hint", typeHint));
		TokenResponse response = post("The revocation endpoint", this.server.revocationEndpoint(), form, token);
		if (!response.reply().raw().isSuccess()) {
			throw response.reply().failure(response.secrets());
		}
	}

	private TokenResponse post(Map<String, String> form, String... grantSecrets) {
		return post("The token endpoint", this.server.endpoint(OAuth2Registration.TOKEN), form, grantSecrets);
	}

	private TokenResponse post(String endpointName, String url, Map<String, String> form, String... grantSecrets) {
		String secret = this.registration.secret.get();
		Map<String, String> headers = authenticate(form, secret);
		List<String> secrets = new ArrayList<>(List.of(grantSecrets));
		secrets.addAll(0, List.of(secret, headers.getOrDefault(HttpHeaders.AUTHORIZATION, "").replace("Basic ", "")));
		return new TokenResponse(this.http.post(endpointName, url, headers, form), secrets);
	}

	private ProviderTokens tokens(Map<String, Object> fields, List<String> asked) {
		return ProviderTokens.builder()
			.accessToken(ClaimPaths.text(fields, "access_token").orElse(null))
			.refreshToken(ClaimPaths.text(fields, "refresh_token").orElse(null))
			// Plain OAuth 2 does not verify an ID token, so it is dropped.
			.idToken(this.registration.openId ? ClaimPaths.text(fields, "id_token").orElse(null) : null)
			.expiresAt(ExpiresIn.toInstant(fields, this.clock).orElse(null))
			.scopes(scopes(fields.get("scope"), asked))
			.build();
	}

	/** Adds the client credentials to the form, or returns them as headers. */
	private Map<String, String> authenticate(Map<String, String> form, String secret) {
		ClientAuthenticationMethod method = this.server.authentication();
		if (method.equals(ClientAuthenticationMethod.CLIENT_SECRET_BASIC)) {
			return Map.of(HttpHeaders.AUTHORIZATION,
					new ClientSecretBasic(new ClientID(this.registration.clientId), new Secret(secret))
						.toHTTPAuthorizationHeader());
		}
		form.put("client_id", this.registration.clientId);
		if (method.equals(ClientAuthenticationMethod.CLIENT_SECRET_POST)) {
			form.put("client_secret", secret);
		}
		return Map.of();
	}

	/** A response without a scope grants the requested ones (RFC 6749 §5.1). */
	private static List<String> scopes(@Nullable Object granted, List<String> asked) {
		if (granted == null) {
			return asked;
		}
		return OAuth2Registration.split((granted instanceof List<?> list) ? list : List.of(granted));
	}

	record TokenResult(ProviderTokens tokens, Map<String, Object> additionalParameters) {
	}

	/**
	 * A response, with the request's secrets, which are masked if an error quotes them.
	 */
	private record TokenResponse(ProviderResponse reply, List<String> secrets) {

		Map<String, Object> fields() {
			return this.reply.fields(this.secrets);
		}

		SignInException withoutAccessToken() {
			return ProviderHttp.failure(this.reply + " without an access_token");
		}

		@Override
		public String toString() {
			return this.reply.toString();
		}

	}

}
