package dev.authstarter.client;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.session.Session;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Calls {@code auth.client.issuer} directly, where the built-in routes and cookies do not
 * fit. Store what {@link #authorize} returns, send the user to its URL, and
 * {@link #exchange} the code that comes back. Only the starter implements it.
 * <p>
 * An invalid code or token causes an {@link IssuerRefusedException}. Any other failure is
 * an {@link IssuerUnavailableException}, which is no reason to sign the user out.
 */
public interface IssuerClient {

	/**
	 * Builds an authorization request with PKCE, without calling the issuer.
	 * @throws IllegalStateException if {@code auth.client.client-id} is not set
	 */
	default AuthorizationStart authorize(String redirectUri) {
		return authorize(redirectUri, Map.of());
	}

	/**
	 * As {@link #authorize(String)}, with further parameters such as {@code provider} or
	 * {@code scope}.
	 */
	AuthorizationStart authorize(String redirectUri, Map<String, String> parameters);

	/**
	 * Exchanges an authorization code for tokens. First check that the callback's {@code
	 * state} is the one you stored.
	 */
	IssuerTokens exchange(String code, String redirectUri, String verifier);

	/**
	 * Exchanges a refresh token for new tokens. Store the new refresh token, since the
	 * old one is used up.
	 */
	IssuerTokens refresh(String refreshToken);

	/** The session of an access token whose signature, expiry and audience are valid. */
	Session<?> verify(String accessToken);

	/**
	 * Revokes the session of an access or refresh token. It does nothing if the issuer
	 * has no revocation endpoint, as with OpenAuth.
	 */
	void revoke(String token);

	/** The access token behind a request's session, for calling an API as its user. */
	Optional<String> accessToken(HttpServletRequest request);

}
