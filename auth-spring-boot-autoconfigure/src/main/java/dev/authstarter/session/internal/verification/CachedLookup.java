package dev.authstarter.session.internal.verification;

import java.util.concurrent.CompletableFuture;

import dev.authstarter.internal.Futures;

/**
 * A cached read of a session's row, possibly still in flight. Times are milliseconds on
 * this node's clock.
 */
final class CachedLookup {

	final CompletableFuture<SessionRowSummary> result = new CompletableFuture<>();

	/** The start of the last query that found the row unchanged. */
	volatile long confirmedAt;

	volatile long usedAt;

	CachedLookup(long now) {
		this.confirmedAt = now;
		this.usedAt = now;
	}

	/** Does not block: {@link SessionRowSummary#NONE} until the read has found a row. */
	SessionRowSummary resultNow() {
		return (this.result.isDone() && !this.result.isCompletedExceptionally()) ? this.result.join()
				: SessionRowSummary.NONE;
	}

	SessionRowSummary await() {
		return Futures.await(this.result);
	}

}
