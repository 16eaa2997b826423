package dev.authstarter.client;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.session.Session;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Inject this to talk to {@code auth.client.issuer} by hand, where the built-in routes
 * and cookies do not fit: keep what {@link #authorize} gives, send the user to its URL,
 * and {@link #exchange} the code that comes back. Only the starter implements it.
 * <p>
 * A definite "no" is an {@link IssuerRefusedException}. Anything else that goes wrong is
 * an {@link IssuerUnavailableException}, which is no reason to sign anybody out.
 */
public interface IssuerClient {

	/**
	 * Begins a sign-in, with PKCE. It makes no call.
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
	 * Trades a code for tokens. First check that the {@code state} beside it is the one
	 * you kept.
	 */
	IssuerTokens exchange(String code, String redirectUri, String verifier);

	/**
	 * Trades a refresh token for new tokens. Keep the new refresh token: the old one is
	 * spent.
	 */
	IssuerTokens refresh(String refreshToken);

	/**
	 * The session of an access token that is well signed, current and meant for this
	 * application.
	 */
	Session<?> verify(String accessToken);

	/**
	 * Ends the session of an access or refresh token. It does nothing at an issuer that
	 * has no such route, as OpenAuth has none.
	 */
	void revoke(String token);

	/** The access token behind a request's session, for calling an API as its user. */
	Optional<String> accessToken(HttpServletRequest request);

}
