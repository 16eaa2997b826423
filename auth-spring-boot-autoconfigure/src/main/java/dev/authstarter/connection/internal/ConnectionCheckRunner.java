package dev.authstarter.connection.internal;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;

import dev.authstarter.internal.LogText;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.BulkReadStore;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Applies the {@link ConnectionCheck}, and closes the connections that fail it. */
final class ConnectionCheckRunner {

	private static final Log logger = LogFactory.getLog(ConnectionCheckRunner.class);

	private final AtomicBoolean failing = new AtomicBoolean();

	private final OpenConnectionRegistry registry;

	private final ConnectionCheck check;

	private final Executor readers;

	private final Clock clock;

	ConnectionCheckRunner(OpenConnectionRegistry registry, ConnectionCheck check, Executor readers, Clock clock) {
		this.registry = registry;
		this.check = check;
		this.readers = readers;
		this.clock = clock;
	}

	/** A connection that cannot be checked is admitted, since its request just was. */
	boolean admits(OpenConnection connection) {
		try {
			return this.check.admits(connection);
		}
		catch (RuntimeException ex) {
			logFailure(ex);
			return true;
		}
	}

	/** Batches run in parallel, for the sake of stores that read one row at a time. */
	void check(List<OpenConnection> connections) {
		List<CompletableFuture<Void>> batches = new ArrayList<>();
		for (int from = 0; from < connections.size(); from += BulkReadStore.MAX_KEYS) {
			List<OpenConnection> batch = connections.subList(from,
					Math.min(from + BulkReadStore.MAX_KEYS, connections.size()));
			batches.add(CompletableFuture.runAsync(() -> checkBatch(batch), this.readers));
		}
		batches.forEach(CompletableFuture::join);
		if (!connections.isEmpty() && connections.stream().allMatch(OpenConnection::isVerified)) {
			this.failing.set(false);
		}
	}

	private void checkBatch(List<OpenConnection> batch) {
		try {
			Predicate<OpenConnection> isLive = this.check.load(batch);
			batch.forEach((connection) -> checkOne(connection, isLive));
		}
		catch (RuntimeException ex) {
			batch.forEach((connection) -> onFailure(connection, ex));
		}
	}

	private void checkOne(OpenConnection connection, Predicate<OpenConnection> isLive) {
		try {
			if (!isLive.test(connection)) {
				this.registry.close(connection, CloseReason.SESSION_ENDED);
			}
			connection.markVerified();
		}
		catch (RuntimeException ex) {
			onFailure(connection, ex);
		}
	}

	private void onFailure(OpenConnection connection, RuntimeException failure) {
		logFailure(failure);
		connection.markUnverified(this.clock.instant());
		if (connection.isUnverifiedTooLong(this.clock.instant())) {
			this.registry.close(connection, CloseReason.SESSION_UNVERIFIED);
		}
	}

	private void logFailure(RuntimeException failure) {
		if (!this.failing.getAndSet(true)) {
			logger.warn(
					"The sessions of open WebSockets and event streams cannot be checked. If that goes on, "
							+ "they will be closed in two to five minutes. Cause: " + LogText.of(failure.getMessage()),
					(failure instanceof StoreUnavailableException) ? null : failure);
		}
	}

	void closeExpired() {
		Instant now = this.clock.instant();
		for (OpenConnection connection : this.registry.all()) {
			if (connection.hasExpired(now)) {
				this.registry.close(connection, CloseReason.SESSION_ENDED);
			}
		}
	}

	/**
	 * Waits for a run in progress. Stops early if the thread is interrupted, as at
	 * shutdown.
	 */
	synchronized void revalidateAll() {
		for (OpenConnection connection : this.registry.all()) {
			if (connection.isOpen() && !Thread.currentThread().isInterrupted() && !revalidate(connection)) {
				this.registry.close(connection, CloseReason.SESSION_ENDED);
			}
		}
	}

	private boolean revalidate(OpenConnection connection) {
		try {
			return this.check.revalidate(connection);
		}
		catch (RuntimeException ex) {
			logger.debug("A connection's authorities could not be compared. The next check will try again", ex);
			return true;
		}
	}

}
