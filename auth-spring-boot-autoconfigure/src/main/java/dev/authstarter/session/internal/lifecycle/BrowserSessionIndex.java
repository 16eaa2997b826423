package dev.authstarter.session.internal.lifecycle;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;

/** Indexes sessions by the browser in which they were signed in, across subjects. */
final class BrowserSessionIndex {

	private static final String KIND = "browser-session";

	private static final String VALUE = "session";

	private final AuthStore store;

	BrowserSessionIndex(AuthStore store) {
		this.store = store;
	}

	/**
	 * The entry expires with the row, so call this again whenever the row is extended.
	 */
	void add(SessionRow row) {
		Instant end = Instant.ofEpochSecond(row.expiresAt());
		StoreKey key = key(row).orElse(null);
		if (key != null && !this.store.replace(key, VALUE, VALUE, end)) {
			this.store.putIfAbsent(key, VALUE, end);
		}
	}

	void remove(SessionRow row) {
		key(row).ifPresent(this.store::take);
	}

	/** May include sessions that have ended, or are about to be stored. */
	List<String> ids(String browser) {
		return this.store.list(KIND, browser).stream().map((entry) -> entry.key().name()).toList();
	}

	private static Optional<StoreKey> key(SessionRow row) {
		return Optional.ofNullable(row.source().browser()).map((browser) -> new StoreKey(KIND, browser, row.id()));
	}

}
