package dev.authstarter.session.internal.verification;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicBoolean;

/** The part of the {@link SessionCache} that is prefetched together. */
final class SessionCacheSegment {

	final ConcurrentMap<String, CachedLookup> lookups = new ConcurrentHashMap<>();

	final AtomicBoolean queued = new AtomicBoolean();

	volatile long prefetchedAt;

	private final int capacity;

	SessionCacheSegment(int capacity) {
		this.capacity = capacity;
	}

	/** Evicts the least recently used eighth at once, so that sorting is rare. */
	void trim() {
		if (this.lookups.size() > this.capacity) {
			this.lookups.entrySet()
				.stream()
				.map((entry) -> Map.entry(entry.getKey(), entry.getValue().usedAt))
				.sorted(Map.Entry.comparingByValue())
				.limit(this.lookups.size() / 8 + 1L)
				.toList()
				.forEach((oldest) -> this.lookups.remove(oldest.getKey()));
		}
	}

	/**
	 * A cached read of a session's row, possibly still in flight. Times are milliseconds
	 * on this node's clock.
	 */
	static final class CachedLookup {

		final CompletableFuture<SessionRowSummary> result = new CompletableFuture<>();

		/** The start of the last query that found the row unchanged. */
		volatile long confirmedAt;

		volatile long usedAt;

		CachedLookup(long now) {
			this.confirmedAt = now;
			this.usedAt = now;
		}

		/**
		 * Does not block: {@link SessionRowSummary#NONE} until the read has found a row.
		 */
		SessionRowSummary resultNow() {
			return (this.result.isDone() && !this.result.isCompletedExceptionally()) ? this.result.join()
					: SessionRowSummary.NONE;
		}

	}

}
