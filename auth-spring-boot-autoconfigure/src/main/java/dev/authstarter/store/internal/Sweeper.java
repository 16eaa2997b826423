package dev.authstarter.store.internal;

import java.time.Duration;

import dev.authstarter.store.AuthStore;

/**
 * Removes expired entries in the background, in batches short enough not to hold up
 * requests.
 */
public final class Sweeper implements AutoCloseable {

	static final int BATCH = 1000;

	private final Background background;

	public Sweeper(AuthStore store, Duration pause) {
		this.background = new Background("auth-sweeper", pause, () -> {
			if (store instanceof Sweepable sweepable) {
				sweep(sweepable);
			}
		});
	}

	private static void sweep(Sweepable store) {
		int removed = BATCH;
		while (removed >= BATCH && !Thread.currentThread().isInterrupted()) {
			removed = store.sweep(BATCH);
		}
	}

	@Override
	public void close() {
		this.background.close();
	}

}
