package dev.authstarter.internal.remote;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

import dev.authstarter.internal.Futures;

/** Caps the requests that wait for a call which another request is making. */
public final class Bystanders {

	private static final int MAX_WAITING = 20;

	private final Semaphore places = new Semaphore(MAX_WAITING);

	private volatile boolean stalled;

	/**
	 * The call's result or exception. Those beyond the cap wait a moment, so that a burst
	 * gets through to a server that is well.
	 * @param what names the server in the log
	 */
	public <T> T await(CompletableFuture<T> call, String what) {
		if (call.isDone()) {
			return Futures.await(call);
		}
		if (this.places.tryAcquire()) {
			try {
				return Futures.await(call);
			}
			finally {
				this.stalled = false;
				this.places.release();
			}
		}
		if (this.stalled || !endsSoon(call)) {
			this.stalled = true;
			throw OutboundException.rejected("%s keeps %d requests waiting already".formatted(what, MAX_WAITING));
		}
		return Futures.await(call);
	}

	private static boolean endsSoon(CompletableFuture<?> call) {
		return call.handle((result, failure) -> true)
			.completeOnTimeout(false, EndpointCircuitBreaker.STALL_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
			.join();
	}

}
