package dev.authstarter.store.internal.guard;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

import dev.authstarter.internal.LogText;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.Background;
import dev.authstarter.store.internal.Waiting;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Bounds every call to a store, whatever the application's pool and driver are set to.
 * <p>
 * Calls run on threads of our own, so the caller can stop waiting, and no transaction
 * that is bound to the caller's thread takes them in. Once the store has been silent for
 * a whole time-out, one call at a time tries it and the others fail at once, which leaves
 * the request threads free for pages that need no store.
 */
public final class StoreGuard {

	private static final Log logger = LogFactory.getLog(StoreGuard.class);

	private static final int THREADS = 64;

	private final ThreadPoolExecutor workers = new ThreadPoolExecutor(THREADS, THREADS, 1, TimeUnit.MINUTES,
			new LinkedBlockingQueue<>(), Background.threads("auth-store-"));

	private final AtomicBoolean failing = new AtomicBoolean();

	private final Semaphore trial = new Semaphore(1);

	private final LongAdder answers = new LongAdder();

	private final LongAdder answerNanos = new LongAdder();

	private final LongAdder failures = new LongAdder();

	private final Duration timeout;

	private volatile boolean silent;

	StoreGuard(Duration timeout) {
		this.timeout = timeout;
		this.workers.allowCoreThreadTimeOut(true);
	}

	<T> T call(Callable<T> work) {
		return callBounded(() -> callInBackground(work));
	}

	/**
	 * For work whose failure says nothing about requests, and whose caller reports it.
	 */
	<T> T callInBackground(Callable<T> work) {
		FutureTask<T> task = new FutureTask<>(work);
		return Waiting.on(task, this.timeout, () -> this.workers.execute(task), () -> this.workers.remove(task));
	}

	/** On the caller's thread, for work that keeps to the time-out by itself. */
	<T> T callBounded(Supplier<T> work) {
		boolean isTrial = this.silent;
		if (isTrial && !this.trial.tryAcquire()) {
			this.failures.increment();
			throw new StoreUnavailableException("The store is not answering", null);
		}
		long start = System.nanoTime();
		long answersBefore = answers();
		try {
			T result = work.get();
			answered(System.nanoTime() - start);
			return result;
		}
		catch (StoreUnavailableException ex) {
			if (ex.getCause() instanceof TimeoutException) {
				// One locked row or one lost Cluster server is no reason to refuse the
				// rest.
				this.silent = answers() == answersBefore;
			}
			failed(ex);
			throw ex;
		}
		finally {
			if (isTrial) {
				this.trial.release();
			}
		}
	}

	void answered(long nanos) {
		this.answers.increment();
		this.answerNanos.add(nanos);
		this.silent = false;
		if (this.failing.compareAndSet(true, false)) {
			logger.info("The store answers again");
		}
	}

	/** One line for an outage, not one for each request. */
	private void failed(StoreUnavailableException failure) {
		this.failures.increment();
		if (this.failing.compareAndSet(false, true) && !this.workers.isShutdown()) {
			logger.warn(LogText.of(failure.getMessage()) + ". Requests that need the store get 503 until it is back.");
		}
	}

	boolean isSilent() {
		return this.silent;
	}

	public long answers() {
		return this.answers.sum();
	}

	public long answerNanos() {
		return this.answerNanos.sum();
	}

	public long failures() {
		return this.failures.sum();
	}

	void close() {
		this.workers.shutdownNow();
	}

}
