package dev.authstarter.store.internal;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

import dev.authstarter.store.AuthStore;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Removes expired entries in the background, in batches short enough not to hold up
 * requests.
 */
public final class Sweeper implements AutoCloseable {

	static final int BATCH = 1000;

	private static final Log logger = LogFactory.getLog(Sweeper.class);

	private final ScheduledExecutorService executor = Executors.newSingleThreadScheduledExecutor((task) -> {
		Thread thread = new Thread(task, "auth-sweeper");
		thread.setDaemon(true);
		return thread;
	});

	@SuppressWarnings("FutureReturnValueIgnored")
	public Sweeper(AuthStore store) {
		if (store instanceof Sweepable sweepable) {
			this.executor.scheduleWithFixedDelay(() -> sweep(sweepable), 1, 1, TimeUnit.MINUTES);
		}
	}

	static void sweep(Sweepable store) {
		try {
			int removed = BATCH;
			while (removed >= BATCH && !Thread.currentThread().isInterrupted()) {
				removed = store.sweep(BATCH);
			}
		}
		catch (RuntimeException ex) {
			logger.warn("Expired entries were not swept, and wait for the next round: " + ex.getMessage());
		}
	}

	@Override
	public void close() {
		this.executor.shutdownNow();
	}

}
