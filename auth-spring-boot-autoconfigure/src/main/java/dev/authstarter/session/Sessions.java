package dev.authstarter.session;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

import dev.authstarter.store.StoreUnavailableException;

/**
 * Inject this to make API keys, to list a person's devices and to sign them out. Only the
 * starter implements it.
 * <p>
 * A revocation holds at once on this node, and within {@code auth.session.recheck} on
 * others. Each method throws {@link StoreUnavailableException} if it needs the store and
 * gets no answer. Listing and revoking throw {@link UnsupportedOperationException} where
 * there is no store, as does creating in the client role.
 */
public interface Sessions {

	/**
	 * Starts a session that lasts {@code auth.session.ttl} and is never renewed. A {@code
	 * SignInPolicy} that refuses its subject makes this throw.
	 * @return its bearer token
	 * @throws IllegalArgumentException if the record is not a session type or is not
	 * valid
	 */
	String create(Object record);

	/** As {@link #create(Object)}, with a lifetime of its own. */
	String create(Object record, Duration ttl);

	/** The token's session; empty if the token is invalid, expired or revoked. */
	Optional<Session<?>> verify(String token);

	/** A subject's live sessions of every type, newest first. */
	List<SessionInfo> list(String subject);

	/**
	 * Ends one session. If the id comes from a user, first check that {@link #list} has
	 * it for their subject. To sign a browser out of every application, use
	 * {@link #revokeDevice}.
	 * @return whether it was live
	 */
	boolean revoke(String sessionId);

	/**
	 * Signs one device out: ends all sessions that have this
	 * {@link SessionInfo#deviceId()} and, with single sign-on, whatever else came from
	 * that browser. The id may be user input, since only the subject's devices count.
	 * @return whether the subject had such a device
	 */
	default boolean revokeDevice(String subject, String deviceId) {
		throw new UnsupportedOperationException("Devices can be signed out only where their sessions are stored");
	}

	/**
	 * Signs a user out everywhere, but leaves their API keys. Unlike a call to
	 * {@link #revokeDevice} for each listed device, it also ends pending sign-ins, and
	 * single sign-on in a browser that currently has no session.
	 */
	default void revokeAllDevices(String subject) {
		throw new UnsupportedOperationException("Devices can be signed out only where their sessions are stored");
	}

	/**
	 * Ends all of a subject's sessions, of every type, and calls each {@code AccountData}
	 * bean's {@code revoke}.
	 * @return how many were live
	 */
	int revokeAll(String subject);

}
