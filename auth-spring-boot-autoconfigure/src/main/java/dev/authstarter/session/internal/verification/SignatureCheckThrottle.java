package dev.authstarter.session.internal.verification;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * While forged tokens pour in, makes the signature checks take turns, so that they leave
 * processors to requests whose tokens are known. It refuses nobody, since the first
 * request of a real session waits here too.
 */
final class SignatureCheckThrottle {

	/** So many bad tokens within a second are a flood. */
	static final int FLOOD = 50;

	/** Waiting holds a request thread, so any more go ahead. */
	static final int MAX_WAITING = 64;

	private final AtomicInteger failures = new AtomicInteger();

	private final AtomicInteger waiting = new AtomicInteger();

	private final Semaphore turns;

	private final Duration maxWait;

	private final Clock clock;

	private volatile long countedSecond;

	private volatile long floodedSecond;

	SignatureCheckThrottle(int atOnce, Duration maxWait, Clock clock) {
		this.turns = new Semaphore(atOnce, true);
		this.maxWait = maxWait;
		this.clock = clock;
	}

	/**
	 * Half of the processors. The wait is short, since whoever has a turn may be fetching
	 * keys.
	 */
	static SignatureCheckThrottle forThisMachine(Clock clock) {
		return new SignatureCheckThrottle(Math.max(1, Runtime.getRuntime().availableProcessors() / 2),
				Duration.ofMillis(250), clock);
	}

	/** The check gives nothing for a bad token. */
	<T> Optional<T> check(Supplier<Optional<T>> check) {
		long second = this.clock.millis() / 1000;
		boolean hasTurn = isFlooded(second) && awaitTurn();
		try {
			Optional<T> result = check.get();
			if (result.isEmpty()) {
				countFailure(second);
			}
			return result;
		}
		finally {
			if (hasTurn) {
				this.turns.release();
			}
		}
	}

	private boolean isFlooded(long second) {
		return Math.abs(second - this.floodedSecond) <= 1;
	}

	private boolean awaitTurn() {
		try {
			return this.waiting.incrementAndGet() <= MAX_WAITING
					&& this.turns.tryAcquire(this.maxWait.toMillis(), TimeUnit.MILLISECONDS);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			return false;
		}
		finally {
			this.waiting.decrementAndGet();
		}
	}

	/** A count that two threads race on may be a little off. */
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
