package dev.authstarter.provider.link.internal;

import java.time.Duration;
import java.util.Optional;

import dev.authstarter.signin.Flow;

/**
 * Issues the tokens of magic links, each of which restores the flow that asked for it.
 */
interface LinkTokenService {

	/**
	 * The token ends in a letter or digit, since mail clients drop trailing punctuation
	 * from a link.
	 */
	String issue(Flow flow, Duration ttl);

	/** Returns the saved flow of a valid token without consuming the token. */
	Optional<String> find(String token);

	/** True for the one caller that may sign in with it. */
	boolean consume(String token);

	/** Revokes the flow's latest link, after it could not be sent. */
	default void revoke(Flow flow, String token) {
	}

	/** Revokes the links that the restored flow had sent before this one. */
	default void revokeEarlier(Flow saved) {
	}

}
