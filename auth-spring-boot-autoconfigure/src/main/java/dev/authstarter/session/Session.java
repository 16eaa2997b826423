package dev.authstarter.session;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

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

	/**
	 * The user or other principal that the session belongs to: the token's {@code sub}.
	 */
	String subject();

	/**
	 * The id to pass to {@link Sessions#revoke}. It is not a secret, and renewal keeps
	 * it. Empty if the token's issuer sends no session id.
	 */
	String id();

	/** When the token expires. */
	Instant expiresAt();

	/**
	 * When the user signed in; renewal keeps it. Empty if the session was created without
	 * a sign-in, or its issuer did not record the time.
	 */
	default Optional<Instant> authTime() {
		return Optional.empty();
	}

	/**
	 * How the user signed in, such as {@code pwd} and {@code otp}, with {@code mfa} if
	 * that was multi-factor. Empty if unknown. Later releases may add values.
	 */
	default List<String> amr() {
		return List.of();
	}

}
