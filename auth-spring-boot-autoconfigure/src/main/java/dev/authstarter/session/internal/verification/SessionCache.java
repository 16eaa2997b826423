package dev.authstarter.session.internal.verification;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.authstarter.internal.Futures;
import dev.authstarter.session.internal.verification.SessionCacheSegment.CachedLookup;
import org.jspecify.annotations.Nullable;

/**
 * Caches each session's row for {@code auth.session.recheck}. Concurrent requests share
 * one read.
 */
public final class SessionCache implements RevocationCheck {

	private static final int ENTRY_BYTES = 288;

	private static final long MAX_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 16, 128L << 20);

	private static final int SEGMENTS = 256;

	private final List<SessionCacheSegment> segments;

	private final Function<String, Optional<String>> loader;

	private final @Nullable SessionPrefetcher prefetcher;

	private final long recheckMillis;

	private final Clock clock;

	/**
	 * Creates a cache that may use a sixteenth of the heap.
	 * @param loader returns the stored text of a session's row
	 * @param prefetcher null for a store without bulk reads
	 */
	public SessionCache(Function<String, Optional<String>> loader, @Nullable SessionPrefetcher prefetcher,
			Duration recheck, Clock clock) {
		this(loader, prefetcher, recheck, clock, SEGMENTS, (int) (MAX_BYTES / ENTRY_BYTES / SEGMENTS));
	}

	SessionCache(Function<String, Optional<String>> loader, @Nullable SessionPrefetcher prefetcher, Duration recheck,
			Clock clock, int segments, int segmentCapacity) {
		this.segments = Stream.generate(() -> new SessionCacheSegment(segmentCapacity)).limit(segments).toList();
		this.loader = loader;
		this.prefetcher = prefetcher;
		this.recheckMillis = recheck.toMillis();
		this.clock = clock;
	}

	@Override
	public boolean isActive(String token, SessionTokenClaims claims) {
		long now = this.clock.millis();
		CachedLookup lookup = lookUp(claims.sessionId(), now);
		SessionRowSummary summary = Futures.await(lookup.result);
		if (!summary.exists() || summary.accepts(claims, now / 1000)) {
			return summary.exists();
		}
		if (claims.issuedAt() < summary.renewedAt()) {
			return false;
		}
		// Another node has changed the record since it was cached. Concurrent requests
		// share the new read.
		segmentOf(claims.sessionId()).lookups.remove(claims.sessionId(), lookup);
		SessionRowSummary fresh = Futures.await(lookUp(claims.sessionId(), now).result);
		return fresh.exists() && fresh.accepts(claims, now / 1000);
	}

	public boolean isRenewable(String sessionId) {
		return Futures.await(lookUp(sessionId, this.clock.millis()).result).cookie();
	}

	/** In epoch seconds; zero if the session has no row. */
	public long expiresAt(String sessionId) {
		return Futures.await(lookUp(sessionId, this.clock.millis()).result).expiresAt();
	}

	/** In epoch seconds; in the future if the session has no row. */
	public long renewedAt(String sessionId) {
		return Futures.await(lookUp(sessionId, this.clock.millis()).result).renewedAt();
	}

	/** Also drops a read in flight, so that it cannot restore a revoked session. */
	public void evict(String sessionId) {
		segmentOf(sessionId).lookups.remove(sessionId);
	}

	private CachedLookup lookUp(String id, long now) {
		SessionCacheSegment segment = segmentOf(id);
		CachedLookup cached = segment.lookups.get(id);
		if (cached != null) {
			cached.usedAt = now;
		}
		if (this.prefetcher != null) {
			this.prefetcher.startIfDue(segment, now);
		}
		if (cached != null && isFresh(cached, now)) {
			return cached;
		}
		CachedLookup created = new CachedLookup(now);
		CachedLookup lookup = segment.lookups.merge(id, created,
				(old, candidate) -> isFresh(old, now) ? old : candidate);
		if (lookup.equals(created)) {
			load(segment, id, created, (cached != null) ? cached.resultNow() : SessionRowSummary.NONE);
			segment.trim();
		}
		return lookup;
	}

	/**
	 * Uses the high bits of a mixed hash, because the segment's map uses the low ones.
	 */
	private SessionCacheSegment segmentOf(String id) {
		return this.segments.get(((id.hashCode() * 0x9E3779B9) >>> 24) % this.segments.size());
	}

	private boolean isFresh(CachedLookup lookup, long now) {
		return Math.abs(now - lookup.confirmedAt) < this.recheckMillis;
	}

	/**
	 * Runs outside the map's locks, so a slow read blocks only this session's requests.
	 */
	private void load(SessionCacheSegment segment, String id, CachedLookup lookup, SessionRowSummary before) {
		try {
			lookup.result.complete(this.loader.apply(id)
				.map((text) -> SessionRowSummary.of(text, before))
				.orElse(SessionRowSummary.NONE));
		}
		catch (RuntimeException | Error ex) {
			segment.lookups.remove(id, lookup);
			lookup.result.completeExceptionally(ex);
		}
	}

}
