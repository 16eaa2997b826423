package dev.authstarter.provider.link.internal;

import java.time.Duration;
import java.util.Optional;

import dev.authstarter.signin.Flow;

/** Ties the token in a link to the flow that asked for it. */
public interface LinkTokenService {

	/**
	 * The token ends in a letter or digit, since mail programs leave final punctuation
	 * out of a link.
	 */
	String issue(Flow flow, Duration ttl);

	/** The saved flow of a live link. Looking does not spend it. */
	Optional<String> find(String token);

	/** True for the one caller that may sign in with it. */
	boolean consume(String token);

	/** For the flow's latest link, if it could not be sent. */
	default void revoke(Flow flow, String token) {
	}

	/** Ends the links that a link's saved flow had sent before it. */
	default void revokeEarlier(Flow saved) {
	}

}
