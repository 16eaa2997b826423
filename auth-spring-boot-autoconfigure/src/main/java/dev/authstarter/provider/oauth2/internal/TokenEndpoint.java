package dev.authstarter.provider.oauth2.internal;

import java.math.BigDecimal;
import java.time.Clock;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.id.ClientID;
import dev.authstarter.signin.ProviderTokens;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import dev.authstarter.signin.internal.remote.ProviderHttp;
import dev.authstarter.signin.internal.remote.ProviderReply;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;

/**
 * Exchanges a code for tokens (RFC 6749 §4.1.3). Few providers answer as the RFC says, so
 * only the access token is demanded.
 */
final class TokenEndpoint {

	private final Registration registration;

	private final AuthorizationServer server;

	private final ProviderHttp http;

	private final Clock clock;

	TokenEndpoint(Registration registration, AuthorizationServer server, ProviderHttp http, Clock clock) {
		this.registration = registration;
		this.server = server;
		this.http = http;
		this.clock = clock;
	}

	Grant exchange(String code, String redirectUri, @Nullable String verifier) {
		Map<String, String> form = new LinkedHashMap<>();
		form.put("grant_type", "authorization_code");
		form.put("code", code);
		form.put("redirect_uri", redirectUri);
		if (verifier != null) {
			form.put("code_verifier", verifier);
		}
		String secret = this.registration.secret.get();
		Map<String, String> headers = authenticate(form, secret);
		ProviderReply reply = this.http.post("The token endpoint", this.server.tokenUrl(), headers, form);
		Map<String, Object> fields = reply.fields(List.of(secret, code, Objects.toString(verifier, ""),
				headers.getOrDefault(HttpHeaders.AUTHORIZATION, "").replace("Basic ", "")));
		String accessToken = ClaimPaths.text(fields, "access_token")
			.orElseThrow(() -> ProviderHttp.failure(reply + " with no access_token"));
		return new Grant(ProviderTokens.builder()
			.accessToken(accessToken)
			.refreshToken(ClaimPaths.text(fields, "refresh_token").orElse(null))
			// One that nothing here has verified must not look as if it were.
			.idToken(this.registration.openId ? ClaimPaths.text(fields, "id_token").orElse(null) : null)
			.expiresAt(expiry(fields).orElse(null))
			.scopes(scopes(fields.get("scope")))
			.build(), ClaimPaths.withoutTokens(fields));
	}

	/** Adds the credentials to the form, or gives them as headers. */
	private Map<String, String> authenticate(Map<String, String> form, String secret) {
		ClientAuthentication method = this.server.authentication();
		if (method == ClientAuthentication.BASIC) {
			return Map.of(HttpHeaders.AUTHORIZATION,
					new ClientSecretBasic(new ClientID(this.registration.clientId), new Secret(secret))
						.toHTTPAuthorizationHeader());
		}
		form.put("client_id", this.registration.clientId);
		if (method == ClientAuthentication.POST) {
			form.put("client_secret", secret);
		}
		return Map.of();
	}

	/** Some providers say 0 for a token that never ends. */
	private Optional<Instant> expiry(Map<String, Object> fields) {
		return Optional.of(String.valueOf(fields.get("expires_in")).strip())
			.filter((seconds) -> seconds.matches("[1-9]\\d{0,10}(\\.\\d{1,9})?"))
			.map((seconds) -> this.clock.instant().plusSeconds(new BigDecimal(seconds).longValue()));
	}

	/** No scope in the reply means those that were asked for (RFC 6749 §5.1). */
	private List<String> scopes(@Nullable Object granted) {
		if (granted == null) {
			return this.registration.allScopes();
		}
		return Scopes.split((granted instanceof List<?> list) ? list : List.of(granted));
	}

	/** The tokens, and whatever else the reply held. */
	record Grant(ProviderTokens tokens, Map<String, Object> rest) {
	}

}
