package dev.authstarter.session.internal.verification;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

import dev.authstarter.internal.ConcurrencyLimiter;

/**
 * Limits concurrent signature checks during a flood of forged tokens, which leaves CPU
 * for requests whose tokens are cached. It only delays and never rejects, because the
 * first request of a real session waits here too.
 */
final class SignatureCheckThrottle {

	/** The number of invalid tokens in one second that counts as a flood. */
	static final int FLOOD = 50;

	/** Waiting occupies a request thread, so further requests skip the queue. */
	static final int MAX_WAITING = 64;

	private final AtomicInteger failures = new AtomicInteger();

	private final ConcurrencyLimiter limiter;

	private final Clock clock;

	private volatile long countedSecond;

	private volatile long floodedSecond;

	/** Half of the processors. The wait is short, since a check may be fetching keys. */
	SignatureCheckThrottle(Clock clock) {
		this(Math.max(1, Runtime.getRuntime().availableProcessors() / 2), Duration.ofMillis(250), clock);
	}

	SignatureCheckThrottle(int maxConcurrent, Duration maxWait, Clock clock) {
		this.limiter = new ConcurrencyLimiter(maxConcurrent, MAX_WAITING, maxWait);
		this.clock = clock;
	}

	/** Runs a check, whose empty result counts as an invalid token. */
	<T> Optional<T> check(Supplier<Optional<T>> check) {
		long second = this.clock.millis() / 1000;
		boolean flooded = Math.abs(second - this.floodedSecond) <= 1;
		Optional<T> result = flooded ? this.limiter.call(check, check) : check.get();
		if (result.isEmpty()) {
			countFailure(second);
		}
		return result;
	}

	/** Not atomic, since an approximate count is enough. */
	private void countFailure(long second) {
		if (this.countedSecond != second) {
			this.countedSecond = second;
			this.failures.set(0);
		}
		if (this.failures.incrementAndGet() >= FLOOD) {
			this.floodedSecond = second;
		}
	}

}
