package dev.authstarter.session;

import java.time.Instant;

/**
 * Take this as an {@link AuthSession} parameter, as in {@code Session<User>}, to get a
 * session's id and expiry along with its record. Only the starter implements it.
 *
 * @param <T> the session record
 */
public interface Session<T> {

	/** The name given in {@link SessionType}. */
	String type();

	/** The record. */
	T properties();

	/** Whose session it is. */
	String subject();

	/**
	 * The id to give to {@link Sessions#revoke}. It is no secret, and renewal keeps it.
	 * Empty for the token of an issuer that names none.
	 */
	String id();

	/** When the token ends. */
	Instant expiresAt();

}
