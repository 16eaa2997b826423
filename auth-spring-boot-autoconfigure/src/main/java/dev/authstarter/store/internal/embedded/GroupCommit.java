package dev.authstarter.store.internal.embedded;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;

import dev.authstarter.store.internal.PeriodicTask;
import dev.authstarter.store.internal.StoreCalls;
import dev.authstarter.store.internal.StoreFailures;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * The embedded store's single writer. Writes that arrive during a flush share the next
 * transaction. A caller gets its result only after that transaction is durable, and never
 * waits longer than the timeout.
 */
final class GroupCommit implements AutoCloseable {

	private static final Log logger = LogFactory.getLog(GroupCommit.class);

	private final BlockingQueue<Write<?>> waiting = new LinkedBlockingQueue<>();

	private final ExecutorService thread = PeriodicTask.singleThread("auth-store-writer-", Duration.ofMinutes(1));

	private final Connection connection;

	private final SingleConnectionDataSource dataSource;

	private final JdbcClient jdbc;

	private final Duration timeout;

	GroupCommit(Connection connection, Duration timeout) {
		this.connection = connection;
		this.dataSource = new SingleConnectionDataSource(connection, true);
		this.jdbc = JdbcClient.create(this.dataSource);
		this.timeout = timeout;
	}

	/** The work runs on the writer's thread, and is repeated after a rollback. */
	<T> T run(Function<JdbcClient, T> work) {
		Write<T> write = new Write<>(work);
		this.waiting.add(write);
		return StoreCalls.await(write.outcome, this.timeout, () -> this.thread.execute(this::commitWaiting),
				() -> this.waiting.remove(write));
	}

	private void commitWaiting() {
		List<Write<?>> group = new ArrayList<>();
		if (this.waiting.drainTo(group) > 0) {
			commit(group);
		}
	}

	private void commit(List<Write<?>> group) {
		try {
			execute("BEGIN IMMEDIATE");
		}
		catch (SQLException ex) {
			rollBack();
			group.forEach((write) -> write.fail(ex));
			return;
		}
		try {
			group.forEach((write) -> write.run(this.jdbc));
			execute("COMMIT");
			group.forEach(Write::acknowledge);
		}
		catch (SQLException | RuntimeException ex) {
			rollBack();
			if (group.size() == 1) {
				group.get(0).fail(ex);
			}
			else {
				// Retry one by one, so that on a full disk a failing insert does not fail
				// a revocation.
				group.forEach((write) -> commit(List.of(write)));
			}
		}
		catch (Error ex) {
			rollBack();
			group.forEach((write) -> write.outcome.completeExceptionally(ex));
		}
	}

	private void rollBack() {
		try {
			execute("ROLLBACK");
		}
		catch (SQLException ex) {
			logger.trace("There was no transaction left to roll back");
		}
	}

	private void execute(String sql) throws SQLException {
		try (Statement statement = this.connection.createStatement()) {
			statement.executeUpdate(sql);
		}
	}

	@Override
	public void close() {
		this.thread.shutdown();
		this.dataSource.destroy();
	}

	private static final class Write<T> {

		/** Cancelled when the caller times out. */
		private final CompletableFuture<T> outcome = new CompletableFuture<>();

		private final Function<JdbcClient, T> work;

		private @Nullable T result;

		Write(Function<JdbcClient, T> work) {
			this.work = work;
		}

		void run(JdbcClient jdbc) {
			this.result = this.outcome.isDone() ? null : this.work.apply(jdbc);
		}

		void acknowledge() {
			this.outcome.complete(this.result);
		}

		void fail(Exception cause) {
			this.outcome.completeExceptionally(
					(cause instanceof RuntimeException other && !(other instanceof DataAccessException)) ? other
							: StoreFailures.unavailable("The embedded store", cause));
		}

	}

}
