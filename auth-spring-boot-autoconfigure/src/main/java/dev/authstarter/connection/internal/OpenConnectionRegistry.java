package dev.authstarter.connection.internal;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

import dev.authstarter.session.internal.lifecycle.SessionLineages;
import dev.authstarter.store.internal.PeriodicTask;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.core.task.SimpleAsyncTaskExecutor;

/** This node's open connections, grouped by the lineage of their sessions. */
final class OpenConnectionRegistry {

	private static final Log logger = LogFactory.getLog(OpenConnectionRegistry.class);

	private static final int MAX_CLOSING = 512;

	private final ConcurrentMap<String, Set<OpenConnection>> byLineage = new ConcurrentHashMap<>();

	/** A thread for each, because closing waits for a client that does not read. */
	private final SimpleAsyncTaskExecutor closers = new SimpleAsyncTaskExecutor(
			PeriodicTask.daemonThreads("auth-connection-close-"));

	/** Waits for a free closer, so that the revoking request does not. */
	private final ThreadPoolExecutor queue = new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS,
			new LinkedBlockingQueue<>(), PeriodicTask.daemonThreads("auth-connection-queue-"),
			new ThreadPoolExecutor.DiscardPolicy());

	OpenConnectionRegistry() {
		this.closers.setConcurrencyLimit(MAX_CLOSING);
	}

	void add(OpenConnection connection) {
		this.byLineage.compute(connection.lineage(), (lineage, existing) -> {
			Set<OpenConnection> group = (existing != null) ? existing : ConcurrentHashMap.newKeySet(1);
			group.add(connection);
			return group;
		});
	}

	/** Forgets a connection, and returns false if that was done already. */
	boolean remove(OpenConnection connection) {
		boolean first = connection.markClosed();
		this.byLineage.computeIfPresent(connection.lineage(), (lineage, group) -> {
			group.remove(connection);
			return group.isEmpty() ? null : group;
		});
		return first;
	}

	/** Returns at once. From then on, no message of the client is delivered. */
	void close(OpenConnection connection, CloseReason reason) {
		if (remove(connection)) {
			this.queue.execute(() -> this.closers.execute(() -> closeTransport(connection, reason)));
		}
	}

	private static void closeTransport(OpenConnection connection, CloseReason reason) {
		try {
			connection.transport().close(reason);
		}
		catch (IOException | RuntimeException ex) {
			logger.debug("A connection did not close cleanly, usually because its client has gone", ex);
		}
	}

	/** The connections of this session, its predecessors and its successors. */
	List<OpenConnection> inLineageOf(String sessionId) {
		return List.copyOf(this.byLineage.getOrDefault(SessionLineages.of(sessionId), Set.of()));
	}

	/** A snapshot, in which the connections of one lineage are next to each other. */
	List<OpenConnection> all() {
		return this.byLineage.values().stream().flatMap(Set::stream).toList();
	}

	boolean isEmpty() {
		return this.byLineage.isEmpty();
	}

	/** Connections that are waiting to be closed still are. */
	void shutDown() {
		this.queue.shutdown();
	}

}
