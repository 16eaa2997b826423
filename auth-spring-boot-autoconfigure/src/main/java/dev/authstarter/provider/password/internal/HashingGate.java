package dev.authstarter.provider.password.internal;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.RateLimitException;

/**
 * Lets a few hashes run at once and a few wait, so a burst takes neither all memory nor
 * all request threads.
 */
public final class HashingGate {

	private static final long BYTES_PER_HASH = 20L << 20;

	private static final int MAX_WAITING = 64;

	private static final long MAX_WAIT_SECONDS = 10;

	private final Semaphore running;

	private final Semaphore admitted;

	HashingGate(int atOnce, int waiting) {
		this.running = new Semaphore(atOnce, true);
		this.admitted = new Semaphore(atOnce + waiting);
	}

	/** Half of the processors, within a quarter of the heap. */
	public static HashingGate forThisMachine() {
		Runtime runtime = Runtime.getRuntime();
		long atOnce = Math.min(runtime.availableProcessors() / 2, runtime.maxMemory() / 4 / BYTES_PER_HASH);
		return new HashingGate((int) Math.max(1, atOnce), MAX_WAITING);
	}

	<T> T run(Supplier<T> work) {
		if (!this.admitted.tryAcquire()) {
			throw busy();
		}
		try {
			awaitTurn();
			try {
				return work.get();
			}
			finally {
				this.running.release();
			}
		}
		finally {
			this.admitted.release();
		}
	}

	private void awaitTurn() {
		try {
			if (!this.running.tryAcquire(MAX_WAIT_SECONDS, TimeUnit.SECONDS)) {
				throw busy();
			}
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			throw busy();
		}
	}

	private static SignInException busy() {
		return new RateLimitException(ErrorCodes.UNAVAILABLE, "password hashes at once", Duration.ofSeconds(5));
	}

}
