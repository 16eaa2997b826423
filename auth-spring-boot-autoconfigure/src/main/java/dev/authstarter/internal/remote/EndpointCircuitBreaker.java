package dev.authstarter.internal.remote;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Keeps an endpoint that hangs from holding the application's threads. Only so many calls
 * run at once, and further ones queue only while answers keep coming. Once it is down,
 * calls fail at once, but for one after each pause that finds out whether it is back.
 */
final class EndpointCircuitBreaker {

	/** How long a queue waits for any answer at all. */
	static final Duration PATIENCE = Duration.ofSeconds(1);

	private static final Duration PAUSE = Duration.ofSeconds(5);

	private final OutboundLimits limits;

	private final Clock clock;

	private final Semaphore places;

	private volatile boolean stalled;

	private long answers;

	private int timeouts;

	private Instant lastTimeout = Instant.EPOCH;

	EndpointCircuitBreaker(OutboundLimits limits, Clock clock) {
		this.limits = limits;
		this.clock = clock;
		this.places = new Semaphore(limits.maxConcurrentCalls(), true);
	}

	/** Takes a place, and gives the ticket to {@linkplain #leave leave} with. */
	long enter(String source) throws InterruptedException {
		if (!takePlace()) {
			throw OutboundException.rejected("%s was not called: %d calls are waiting for it".formatted(source,
					this.limits.maxConcurrentCalls()));
		}
		synchronized (this) {
			boolean alone = this.places.availablePermits() == this.limits.maxConcurrentCalls() - 1;
			if (this.timeouts >= this.limits.timeoutThreshold() && (isPaused() || !alone)) {
				this.places.release();
				throw OutboundException.rejected(source + " was not called: it has stopped answering");
			}
			return this.answers;
		}
	}

	private boolean takePlace() throws InterruptedException {
		if (this.stalled) {
			return this.places.tryAcquire();
		}
		for (long round = 0; round < this.limits.timeout().dividedBy(PATIENCE); round++) {
			long before = answers();
			if (this.places.tryAcquire(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
				return true;
			}
			if (answers() == before) {
				this.stalled = true;
				break;
			}
		}
		return false;
	}

	private synchronized long answers() {
		return this.answers;
	}

	private boolean isPaused() {
		return Duration.between(this.lastTimeout, this.clock.instant()).abs().compareTo(PAUSE) < 0;
	}

	/** A call that fails by itself holds no thread, so it counts as an answer. */
	synchronized void leave(long ticket, boolean timedOut) {
		if (!timedOut) {
			this.answers++;
			this.timeouts = 0;
			this.stalled = false;
		}
		// If others were answered meanwhile, only this call was slow.
		else if (ticket == this.answers) {
			this.timeouts++;
			this.lastTimeout = this.clock.instant();
		}
		this.places.release();
	}

}
