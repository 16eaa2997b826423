package dev.authstarter.session;

import java.time.Instant;
import java.util.Optional;

/**
 * A stored session, from {@link Sessions#list}. For a "your devices" page, group them by
 * {@link #deviceId()}. As JSON it has a field for each method. Only the starter
 * implements it.
 */
public interface SessionInfo {

	/** The id to pass to {@link Sessions#revoke}. */
	String id();

	/** The name given in {@link SessionType}. */
	String type();

	/** The user or other principal that the session belongs to. */
	String subject();

	/** The session's current record, if it is of the given type. */
	<T> Optional<T> properties(Class<T> type);

	/**
	 * When the user signed in, or the session was created. {@link SessionContext#replace}
	 * keeps it.
	 */
	Instant createdAt();

	/** When it was last renewed or refreshed; initially, when it was issued. */
	Instant renewedAt();

	/** When it expires unless it is renewed. */
	Instant expiresAt();

	/** The provider that was used to sign in. Empty after {@link Sessions#create}. */
	Optional<String> provider();

	/** The OAuth client that it was issued to. */
	Optional<String> clientId();

	/**
	 * The browser's {@code User-Agent} at sign-in, cut to 256 characters. It is user
	 * input.
	 */
	Optional<String> userAgent();

	/**
	 * The id to pass to {@link Sessions#revokeDevice}. A browser's session here and its
	 * sessions at this issuer's clients share one, if single sign-on or the account page
	 * is on. Empty for an API key and for a client credentials token.
	 */
	default Optional<String> deviceId() {
		return Optional.empty();
	}

}
