package dev.authstarter.session.internal.verification;

import java.util.concurrent.CompletableFuture;

import dev.authstarter.internal.Futures;

/**
 * One read of a session's row, which may be under way. Times are this node's, in
 * milliseconds.
 */
final class CachedLookup {

	final CompletableFuture<SessionRowSummary> result = new CompletableFuture<>();

	/** When the last query began that found the row like this. */
	volatile long confirmedAt;

	/** When a request last asked. */
	volatile long usedAt;

	CachedLookup(long now) {
		this.confirmedAt = now;
		this.usedAt = now;
	}

	/** {@link SessionRowSummary#NONE} unless the read has found a row by now. */
	SessionRowSummary resultNow() {
		return (this.result.isDone() && !this.result.isCompletedExceptionally()) ? this.result.join()
				: SessionRowSummary.NONE;
	}

	SessionRowSummary await() {
		return Futures.await(this.result);
	}

}
