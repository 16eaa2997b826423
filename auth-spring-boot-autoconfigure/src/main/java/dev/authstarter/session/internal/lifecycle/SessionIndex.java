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
 * Finds sessions by something other than their subject: by the browser in which they were
 * signed in, and by what they replaced. A password reset must find a session that has
 * moved to another subject, and revoking an API key must find the cookie sessions that
 * were derived from it. Results may include sessions that have ended, or are about to be
 * stored.
 */
final class SessionIndex {

	static final String BY_ORIGIN = "session-heir";

	private static final String BY_BROWSER = "browser-session";

	private final AuthStore store;

	private final SessionSettings settings;

	SessionIndex(AuthStore store, SessionSettings settings) {
		this.store = store;
		this.settings = settings;
	}

	/** Origin entries expire at the latest time to which the session could be renewed. */
	void add(SessionRow row) {
		long end = (row.delivery() == SessionRow.Delivery.COOKIE)
				? Math.min(row.createdAt() + this.settings.maxLifetime().toSeconds(), AuthStore.NEVER.getEpochSecond())
				: row.expiresAt();
		originKeys(row).forEach((key) -> this.store.putIfAbsent(key, "heir", Instant.ofEpochSecond(end)));
		extend(row);
	}

	/** The browser entry expires with the row, so it is rewritten whenever that is. */
	void extend(SessionRow row) {
		Instant end = Instant.ofEpochSecond(row.expiresAt());
		for (StoreKey key : browserKeys(row)) {
			if (!this.store.replace(key, "session", "session", end)) {
				this.store.putIfAbsent(key, "session", end);
			}
		}
	}

	void remove(SessionRow row) {
		BestEffort.runAll(() -> originKeys(row).forEach(this.store::take),
				() -> browserKeys(row).forEach(this.store::take));
	}

	List<String> inBrowser(String browser) {
		return ids(BY_BROWSER, browser);
	}

	List<String> movedFrom(String subject) {
		return ids(BY_ORIGIN, subjectOwner(subject));
	}

	List<String> derivedFrom(String id) {
		return ids(BY_ORIGIN, sessionOwner(id));
	}

	private List<String> ids(String kind, String owner) {
		return this.store.list(kind, owner).stream().map((entry) -> entry.key().name()).toList();
	}

	private static List<StoreKey> browserKeys(SessionRow row) {
		String browser = row.source().browser();
		return (browser != null) ? List.of(new StoreKey(BY_BROWSER, browser, row.id())) : List.of();
	}

	private static List<StoreKey> originKeys(SessionRow row) {
		List<StoreKey> keys = new ArrayList<>();
		SessionRow.Ancestry ancestry = row.ancestry();
		if (ancestry != null && !ancestry.subject().equals(row.subject())) {
			keys.add(new StoreKey(BY_ORIGIN, subjectOwner(ancestry.subject()), row.id()));
		}
		if (ancestry != null && ancestry.borrowedId() != null) {
			keys.add(new StoreKey(BY_ORIGIN, sessionOwner(ancestry.borrowedId()), row.id()));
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
