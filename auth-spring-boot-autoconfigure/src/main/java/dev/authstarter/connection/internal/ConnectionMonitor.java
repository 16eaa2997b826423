package dev.authstarter.connection.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.authstarter.session.SessionRevokedEvent.Reason;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.store.internal.PeriodicTask;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Watches this node's open connections, and decides when they are checked. It has threads
 * only while there are connections.
 */
final class ConnectionMonitor implements SessionHook, AutoCloseable {

	private static final Log logger = LogFactory.getLog(ConnectionMonitor.class);

	/** How often the clock is read. The store is read only when a check is due. */
	private static final Duration TICK = Duration.ofMillis(200);

	private static final int READERS = 8;

	private final OpenConnectionRegistry registry = new OpenConnectionRegistry();

	/** Connections that cannot wait for the next check of all. */
	private final Set<OpenConnection> pending = ConcurrentHashMap.newKeySet();

	private final AtomicBoolean ticking = new AtomicBoolean();

	private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1,
			PeriodicTask.daemonThreads("auth-connection-timer-"), new ThreadPoolExecutor.DiscardPolicy());

	private final ThreadPoolExecutor readers = new ThreadPoolExecutor(READERS, READERS, 1, TimeUnit.SECONDS,
			new LinkedBlockingQueue<>(), PeriodicTask.daemonThreads("auth-connection-check-"));

	/** Each run covers every connection, so one waiting run is enough. */
	private final ThreadPoolExecutor revalidations = new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS,
			new ArrayBlockingQueue<>(1), PeriodicTask.daemonThreads("auth-connection-revalidation-"),
			new ThreadPoolExecutor.DiscardPolicy());

	private final ConnectionCheckRunner checker;

	private final Duration interval;

	private final Clock clock;

	private volatile Instant checkedAt = Instant.EPOCH;

	ConnectionMonitor(ConnectionCheck check, Clock clock) {
		this.checker = new ConnectionCheckRunner(this.registry, check, this.readers, clock);
		this.interval = check.interval();
		this.clock = clock;
		this.timer.setKeepAliveTime(1, TimeUnit.SECONDS);
		this.timer.allowCoreThreadTimeOut(true);
		this.readers.allowCoreThreadTimeOut(true);
	}

	/**
	 * Starts to watch a connection, and closes it if its session has ended since the
	 * request was authenticated. Call {@link #forget} when it closes for another reason.
	 */
	void watch(OpenConnection connection) {
		// Added first, so that a concurrent revocation is seen here or in afterRevoke.
		this.registry.add(connection);
		if (!this.checker.admits(connection)) {
			this.registry.close(connection, CloseReason.SESSION_ENDED);
			return;
		}
		// The request may have relied on a cached row that is almost recheck old.
		this.pending.add(connection);
		scheduleTick();
	}

	void forget(OpenConnection connection) {
		this.registry.remove(connection);
		this.pending.remove(connection);
	}

	@Override
	public void afterRevoke(SessionRow row, Reason reason) {
		for (OpenConnection connection : this.registry.inLineageOf(row.id())) {
			if (reason != Reason.REPLACED && connection.sessionId().equals(row.id())) {
				this.registry.close(connection, CloseReason.SESSION_ENDED);
			}
			else {
				// Only the store knows whether there is a successor.
				this.pending.add(connection);
				this.timer.execute(this::checkPending);
			}
		}
	}

	/**
	 * For a sign-out that revokes no row on this node. OpenAuth's tokens all have an
	 * empty id, so the subject is compared too.
	 */
	void closeAll(VerifiedSession<?> session) {
		this.registry.inLineageOf(session.id())
			.stream()
			.filter((connection) -> connection.credential().session().subject().equals(session.subject()))
			.forEach((connection) -> this.registry.close(connection, CloseReason.SESSION_ENDED));
	}

	@SuppressWarnings("FutureReturnValueIgnored")
	private void scheduleTick() {
		if (!(this.registry.isEmpty() && this.pending.isEmpty()) && this.ticking.compareAndSet(false, true)) {
			this.timer.schedule(this::tick, TICK.toMillis(), TimeUnit.MILLISECONDS);
		}
	}

	private void tick() {
		try {
			checkDue();
		}
		catch (RuntimeException ex) {
			if (!this.timer.isShutdown()) {
				logger.error("The check of open connections failed, and will run again", ex);
			}
		}
		finally {
			this.ticking.set(false);
			scheduleTick();
		}
	}

	/** The age is absolute, because the clock can be set back. */
	private void checkDue() {
		this.checker.closeExpired();
		Instant now = this.clock.instant();
		if (Duration.between(this.checkedAt, now).abs().compareTo(this.interval) < 0) {
			checkPending();
			return;
		}
		this.checkedAt = now;
		this.pending.clear();
		this.checker.check(this.registry.all());
		this.revalidations.execute(this.checker::revalidateAll);
	}

	private void checkPending() {
		List<OpenConnection> due = List.copyOf(this.pending);
		due.forEach(this.pending::remove);
		this.checker.check(due.stream().filter(OpenConnection::isOpen).toList());
	}

	/** Does what is due now, and completes when that is done. */
	CompletableFuture<Void> checkNow() {
		return CompletableFuture.runAsync(() -> {
			checkDue();
			this.checker.revalidateAll();
			this.checker.closeExpired();
		}, this.timer);
	}

	List<OpenConnection> connections() {
		return this.registry.all();
	}

	/** Leaves the connections to the web server, which closes them as it stops. */
	@Override
	public void close() {
		this.timer.shutdownNow();
		this.revalidations.shutdownNow();
		// Not shutdownNow: the timer may be waiting for a queued batch.
		this.readers.shutdown();
		this.registry.shutDown();
	}

}
