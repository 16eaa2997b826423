package dev.authstarter.session.internal.verification;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicBoolean;

/** The part of the {@link SessionCache} that is prefetched together. */
final class SessionCacheSegment {

	final ConcurrentMap<String, CachedLookup> lookups = new ConcurrentHashMap<>();

	/** Whether a prefetch is queued or running. */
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

}
