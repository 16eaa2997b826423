package dev.authstarter.session;

import java.time.Instant;
import java.util.Optional;

/**
 * A stored session, as returned by {@link Sessions#list} and carried by events.
 * <p>
 * To show a user their devices, group the sessions by {@link #deviceId()}. Serialised as
 * JSON, a {@code SessionInfo} has one field for each method. Only the starter implements
 * this interface.
 */
public interface SessionInfo {

	/** Returns the session id, which {@link Sessions#revoke} takes. */
	String id();

	/** Returns the name of the session type, as given in {@link SessionType#value()}. */
	String type();

	/** Returns the user or other principal that the session belongs to. */
	String subject();

	/**
	 * Returns the session's current record, or empty if it is not an instance of the
	 * given type.
	 */
	<T> Optional<T> properties(Class<T> type);

	/**
	 * Returns when the user signed in or the session was created.
	 * {@link SessionContext#replace} does not change it.
	 */
	Instant createdAt();

	/**
	 * Returns when the session was last renewed or refreshed, or else when it was issued.
	 */
	Instant renewedAt();

	/** Returns when the session expires unless it is renewed or refreshed first. */
	Instant expiresAt();

	/**
	 * Returns the name of the provider that the user signed in with. Empty if there was
	 * no sign-in, as with {@link Sessions#create(Object)}.
	 */
	Optional<String> provider();

	/**
	 * Returns the id of the OAuth client that the session was issued to. Empty for the
	 * application's own sessions.
	 */
	Optional<String> clientId();

	/**
	 * Returns the browser's {@code User-Agent} header at sign-in, truncated to 256
	 * characters. Treat it as user input.
	 */
	Optional<String> userAgent();

	/**
	 * Returns the device id, which {@link Sessions#revokeDevice} takes. Empty for an API
	 * key and for a client credentials token.
	 * <p>
	 * One browser is one device. If single sign-on or the account page is on, the
	 * browser's session in this application and its sessions at this authorization
	 * server's clients have the same device id. An attacker who copies all of a browser's
	 * cookies counts as the same device.
	 */
	default Optional<String> deviceId() {
		return Optional.empty();
	}

	/**
	 * Returns the subject of the user who is {@linkplain SessionContext#impersonate
	 * impersonating} this session's subject. Such a session has no device id. For any
	 * other session it is empty, and left out of the JSON.
	 */
	default Optional<String> actor() {
		return Optional.empty();
	}

}
