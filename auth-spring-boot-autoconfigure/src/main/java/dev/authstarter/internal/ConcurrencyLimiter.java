package dev.authstarter.internal;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

/**
 * A bulkhead: limits how many callers run at once, how many wait in its fair queue, and
 * for how long. Spring's {@code ConcurrencyThrottleSupport} bounds neither the queue nor
 * the wait, so a burst could occupy every request thread.
 */
public final class ConcurrencyLimiter {

	private final AtomicInteger waiting = new AtomicInteger();

	private final Semaphore permits;

	private final int maxWaiting;

	private final Duration maxWait;

	public ConcurrencyLimiter(int maxConcurrent, int maxWaiting, Duration maxWait) {
		this.permits = new Semaphore(maxConcurrent, true);
		this.maxWaiting = maxWaiting;
		this.maxWait = maxWait;
	}

	/** Runs the work with a permit, or else {@code whenFull} without one. */
	public <T extends @Nullable Object> T call(Supplier<T> work, Supplier<T> whenFull) {
		if (!tryAcquire()) {
			return whenFull.get();
		}
		try {
			return work.get();
		}
		finally {
			release();
		}
	}

	/** False if the queue is full, the wait times out or the thread is interrupted. */
	public boolean tryAcquire() {
		if (!this.permits.hasQueuedThreads() && tryAcquireNow()) {
			return true;
		}
		try {
			return this.waiting.incrementAndGet() <= this.maxWaiting
					&& this.permits.tryAcquire(this.maxWait.toNanos(), TimeUnit.NANOSECONDS);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			return false;
		}
		finally {
			this.waiting.decrementAndGet();
		}
	}

	public boolean tryAcquireNow() {
		return this.permits.tryAcquire();
	}

	public void release() {
		this.permits.release();
	}

}
