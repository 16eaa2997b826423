package dev.authstarter.session.internal.lifecycle;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

import dev.authstarter.internal.Bytes;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionSettings;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;

/**
 * Indexes replacement sessions by their origin. A password reset must find a session that
 * has moved to another subject, and revoking an API key must find the cookie sessions
 * that were derived from it.
 */
final class ReplacedSessionIndex {

	static final String KIND = "session-heir";

	private final AuthStore store;

	private final SessionSettings settings;

	ReplacedSessionIndex(AuthStore store, SessionSettings settings) {
		this.store = store;
		this.settings = settings;
	}

	/** The entries expire at the latest time to which the session could be renewed. */
	void add(SessionRow row) {
		long end = (row.delivery() == SessionRow.Delivery.COOKIE)
				? Math.min(row.createdAt() + this.settings.maxLifetime().toSeconds(), AuthStore.NEVER.getEpochSecond())
				: row.expiresAt();
		keys(row).forEach((key) -> this.store.putIfAbsent(key, "heir", Instant.ofEpochSecond(end)));
	}

	void remove(SessionRow row) {
		keys(row).forEach(this.store::take);
	}

	/** May include sessions that have ended, or are about to be stored. */
	List<String> movedFrom(String subject) {
		return ids(subjectOwner(subject));
	}

	List<String> derivedFrom(String id) {
		return ids(sessionOwner(id));
	}

	private List<String> ids(String owner) {
		return this.store.list(KIND, owner).stream().map((entry) -> entry.key().name()).toList();
	}

	private static List<StoreKey> keys(SessionRow row) {
		List<StoreKey> keys = new ArrayList<>();
		SessionRow.Ancestry ancestry = row.ancestry();
		if (ancestry != null && !ancestry.subject().equals(row.subject())) {
			keys.add(new StoreKey(KIND, subjectOwner(ancestry.subject()), row.id()));
		}
		if (ancestry != null && ancestry.borrowedId() != null) {
			keys.add(new StoreKey(KIND, sessionOwner(ancestry.borrowedId()), row.id()));
		}
		return keys;
	}

	static String subjectOwner(String subject) {
		return Bytes.digest("subject " + subject);
	}

	private static String sessionOwner(String id) {
		return Bytes.digest("session " + id);
	}

}
