package dev.authstarter.session.internal;

/**
 * A rule of signing in that must still hold whenever a session gets a new token: at a
 * renewal, a refresh or a replacement. Every bean of this type is asked.
 */
public interface SessionPolicy {

	/** False if the session must end, and its holder sign in again. */
	boolean allowsRenewal(SessionRow row);

	/** Called before a session is stored. It throws to refuse. */
	default void admit(String subject) {
	}

}
