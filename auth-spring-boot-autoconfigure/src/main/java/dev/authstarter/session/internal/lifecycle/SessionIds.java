package dev.authstarter.session.internal.lifecycle;

import java.util.Optional;

import dev.authstarter.internal.Bytes;
import dev.authstarter.store.StoreKey;

/**
 * A session id is a hash of the subject followed by random characters. The id therefore
 * contains the row's store key, and a subject's rows can be listed without an index.
 */
public final class SessionIds {

	static final String KIND = "session";

	public static final int OWNER_LENGTH = 22;

	public static final int LENGTH = 38;

	private SessionIds() {
	}

	static String next(String subject) {
		return owner(subject) + Bytes.randomText(12);
	}

	static String owner(String subject) {
		return Bytes.digest(subject);
	}

	static Optional<StoreKey> key(String id) {
		return (id.length() == LENGTH && Bytes.isUrlSafe(id))
				? Optional.of(new StoreKey(KIND, id.substring(0, OWNER_LENGTH), id.substring(OWNER_LENGTH)))
				: Optional.empty();
	}

}
