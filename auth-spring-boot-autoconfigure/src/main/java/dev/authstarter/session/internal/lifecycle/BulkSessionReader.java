package dev.authstarter.session.internal.lifecycle;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;

import dev.authstarter.session.internal.verification.SessionCache;
import dev.authstarter.session.internal.verification.SessionPrefetcher;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.BulkReadStore;

/** Reads many session rows in one round trip, for the {@link SessionPrefetcher}. */
record BulkSessionReader(BulkReadStore store) implements SessionPrefetcher.Rows {

	/** An application's own store has no bulk reads, so its cache does not prefetch. */
	static SessionCache cacheOn(AuthStore store, Executor executor, Duration recheck, Clock clock) {
		return new SessionCache((id) -> SessionIds.key(id).flatMap(store::get),
				(store instanceof BulkReadStore bulk)
						? new SessionPrefetcher(new BulkSessionReader(bulk), executor, recheck, clock) : null,
				recheck, clock);
	}

	@Override
	public boolean available() {
		return this.store.supportsBulkReads();
	}

	@Override
	public List<Optional<String>> read(List<String> sessionIds) {
		return this.store.getAll(sessionIds.stream().map((id) -> SessionIds.key(id).orElseThrow()).toList());
	}

}
