package dev.authstarter.session.internal;

import java.util.Optional;

/**
 * Lets a feature present its own session type to Spring Security as a user.
 */
public interface SessionUserResolver {

	/**
	 * Called for each request that has a session, so a miss must be cheap.
	 * @return empty for another session type
	 * @throws PrincipalUnavailableException if the request cannot be authenticated
	 */
	Optional<SessionUser> resolve(VerifiedSession<?> session);

}
