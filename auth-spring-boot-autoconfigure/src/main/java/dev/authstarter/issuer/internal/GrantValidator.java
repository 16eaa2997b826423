package dev.authstarter.issuer.internal;

import dev.authstarter.session.internal.SessionRow;

/**
 * Checks and prolongs what a client's session depends on, such as the user's consent or
 * the client's registration.
 */
@FunctionalInterface
public interface GrantValidator {

	/**
	 * Runs before tokens are issued for a code, a device code or a refresh token.
	 * @param row the session with its new expiry, not yet stored
	 * @throws OAuthException with {@code invalid_grant} to refuse
	 */
	void validate(SessionRow row, Grant grant);

}
