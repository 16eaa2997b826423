package dev.authstarter.audit.internal;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.authstarter.internal.Events;
import dev.authstarter.store.internal.PeriodicTask;

/**
 * Runs writes in order on one thread, so that a response's timing does not depend on
 * them.
 */
final class BackgroundWriter implements AutoCloseable {

	private static final int MAX_QUEUED = 1000;

	private static final long MAX_WAIT_SECONDS = 2;

	/** Drops what does not fit: during such a flood, only the audit log is complete. */
	private final ThreadPoolExecutor executor = new ThreadPoolExecutor(0, 1, 1, TimeUnit.MINUTES,
			new LinkedBlockingQueue<>(MAX_QUEUED), PeriodicTask.daemonThreads("auth-history-"),
			new ThreadPoolExecutor.DiscardPolicy());

	private final AtomicBoolean used = new AtomicBoolean();

	void execute(Runnable write) {
		this.used.set(true);
		this.executor.execute(() -> Events.invokeSafely(write));
	}

	/** Waits briefly for the writes that are queued now. */
	void flush() {
		if (!this.used.get() || this.executor.getQueue().remainingCapacity() == 0 || this.executor.isShutdown()) {
			return;
		}
		CountDownLatch done = new CountDownLatch(1);
		this.executor.execute(done::countDown);
		try {
			done.await(MAX_WAIT_SECONDS, TimeUnit.SECONDS);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
	}

	@Override
	public void close() {
		flush();
		this.executor.shutdownNow();
	}

}
