package dev.authstarter.web.internal.security;

import java.util.Optional;

import dev.authstarter.session.internal.VerifiedSession;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Authenticates bearer tokens that are not plain session tokens, or that are valid only
 * for some requests. The first bean that supports a token decides. A token that none
 * supports is verified as a session token.
 */
public interface CredentialResolver {

	/** Called for each request with a bearer token, so it must be cheap. */
	boolean supports(String bearerToken, HttpServletRequest request);

	/** Returns the token's session, or empty if the token is invalid. */
	Optional<VerifiedSession<?>> resolve(String bearerToken, HttpServletRequest request);

}
