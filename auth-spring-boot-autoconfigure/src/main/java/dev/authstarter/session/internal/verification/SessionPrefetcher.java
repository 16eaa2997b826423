package dev.authstarter.session.internal.verification;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.BulkReadStore;
import dev.authstarter.store.internal.PeriodicTask;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Shortly before a group's readings fall due, asks the store in one query which of its
 * sessions were revoked or changed. The readings of the others then count from that
 * query, so their requests never wait for the store.
 * <p>
 * That is all it does. Whatever it cannot confirm falls due and is read by its next
 * request, and nothing here relies on a writer's help or clock. The whole argument is in
 * {@code docs/architecture.md}.
 */
public final class SessionPrefetcher {

	private static final Log logger = LogFactory.getLog(SessionPrefetcher.class);

	/** Fewer sessions are as cheaply read one by one. */
	static final int MIN_SESSIONS = 4;

	/** A session without a request for so many rechecks is forgotten. */
	static final int IDLE_RECHECKS = 6;

	private final Rows rows;

	private final Executor executor;

	private final long recheckMillis;

	private final Clock clock;

	public SessionPrefetcher(Rows rows, Executor executor, Duration recheck, Clock clock) {
		this.rows = rows;
		this.executor = executor;
		this.recheckMillis = recheck.toMillis();
		this.clock = clock;
	}

	/** One thread, which is there only while it has work. */
	public static Executor thread() {
		return new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(),
				PeriodicTask.daemonThreads("auth-read-ahead-"));
	}

	/** Called by each request, so a node without requests asks nothing. */
	void startIfDue(SessionCacheSegment segment, long now) {
		if (Math.abs(now - segment.prefetchedAt) >= this.recheckMillis - this.recheckMillis / 8
				&& this.recheckMillis > 0 && segment.lookups.size() >= MIN_SESSIONS && this.rows.available()
				&& segment.queued.compareAndSet(false, true)) {
			this.executor.execute(() -> read(segment));
		}
	}

	private void read(SessionCacheSegment segment) {
		long now = this.clock.millis();
		segment.prefetchedAt = now;
		try {
			List<Map.Entry<String, CachedLookup>> asked = inUse(segment, now);
			for (int from = 0; from < asked.size() && this.rows.available(); from += BulkReadStore.MAX_KEYS) {
				confirm(asked.subList(from, Math.min(from + BulkReadStore.MAX_KEYS, asked.size())));
			}
		}
		catch (StoreUnavailableException ex) {
			logger.debug("Sessions are read one by one: " + ex.getMessage());
		}
		finally {
			segment.queued.set(false);
		}
	}

	private List<Map.Entry<String, CachedLookup>> inUse(SessionCacheSegment segment, long now) {
		List<Map.Entry<String, CachedLookup>> inUse = new ArrayList<>();
		segment.lookups.forEach((id, lookup) -> {
			if (Math.abs(now - lookup.usedAt) / IDLE_RECHECKS > this.recheckMillis) {
				segment.lookups.remove(id, lookup);
			}
			else if (lookup.resultNow().exists()) {
				inUse.add(Map.entry(id, lookup));
			}
		});
		return inUse;
	}

	private void confirm(List<Map.Entry<String, CachedLookup>> asked) {
		// Before the query, since a revocation may come just after the store has looked.
		long start = this.clock.millis();
		List<Optional<String>> texts = this.rows.read(asked.stream().map(Map.Entry::getKey).toList());
		for (int i = 0; i < asked.size(); i++) {
			// Never put back into the group: this node may have revoked it meanwhile.
			CachedLookup lookup = asked.get(i).getValue();
			if (texts.get(i).filter(lookup.resultNow()::matches).isPresent()) {
				lookup.confirmedAt = start;
			}
		}
	}

	/** The stored rows of many sessions at once. */
	public interface Rows {

		boolean available();

		/** As {@link BulkReadStore#getAll}. */
		List<Optional<String>> read(List<String> sessionIds);

	}

}
