package dev.authstarter.store.internal.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Set;
import java.util.function.Function;

import javax.sql.DataSource;

import dev.authstarter.store.internal.StoreFailures;

import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * The application's {@link DataSource}. Each call borrows its own connection, so it is
 * outside the caller's transaction, and restores the connection's settings afterwards.
 */
public final class ServerDatabase implements StoreDatabase {

	/** A deadlock or serialization failure. Nothing was changed, so a retry is safe. */
	private static final Set<String> ROLLED_BACK = Set.of("40001", "40P01");

	/** MariaDB's conflict under snapshot isolation, which has no SQLSTATE of its own. */
	private static final int RECORD_CHANGED = 1020;

	private final DataSource dataSource;

	private final String table;

	private final Duration timeout;

	private final ServerSchema.Product product;

	public ServerDatabase(DataSource dataSource, String prefix, boolean createSchema, Duration timeout) {
		this.dataSource = dataSource;
		this.table = prefix + "_entries";
		this.timeout = timeout;
		this.product = ServerSchema.prepare(dataSource, this.table, createSchema);
	}

	ServerSchema.Product product() {
		return this.product;
	}

	@Override
	public String table() {
		return this.table;
	}

	@Override
	public <T> T read(Function<JdbcClient, T> work) {
		return run(true, work);
	}

	@Override
	public <T> T write(Function<JdbcClient, T> work) {
		return run(true, work);
	}

	<T> T transaction(Function<JdbcClient, T> work) {
		return run(false, work);
	}

	private <T> T run(boolean autoCommit, Function<JdbcClient, T> work) {
		long start = System.nanoTime();
		while (true) {
			try (Connection connection = this.dataSource.getConnection();
					BorrowedConnection borrowed = new BorrowedConnection(connection, autoCommit, this.timeout)) {
				return borrowed.run(work);
			}
			catch (SQLException | DataAccessException ex) {
				if (!wasRolledBack(ex) || System.nanoTime() - start > this.timeout.toNanos()) {
					throw StoreFailures.unavailable("The database", ex);
				}
			}
		}
	}

	private static boolean wasRolledBack(Exception failure) {
		Throwable cause = (failure instanceof SQLException) ? failure : failure.getCause();
		return cause instanceof SQLException sql
				&& (ROLLED_BACK.contains(String.valueOf(sql.getSQLState())) || sql.getErrorCode() == RECORD_CHANGED);
	}

	/** A pooled connection whose settings are restored on close. */
	static final class BorrowedConnection implements AutoCloseable {

		private final Connection connection;

		private final boolean autoCommit;

		private final int seconds;

		private final boolean originalAutoCommit;

		private final int originalNetworkTimeout;

		BorrowedConnection(Connection connection, boolean autoCommit, Duration timeout) throws SQLException {
			this.connection = connection;
			this.autoCommit = autoCommit;
			this.seconds = Math.toIntExact(timeout.plusMillis(999).toSeconds());
			this.originalAutoCommit = connection.getAutoCommit();
			this.originalNetworkTimeout = connection.getNetworkTimeout();
			// The query timeout ends a lock wait; this one covers an unresponsive server.
			connection.setNetworkTimeout(Runnable::run, (this.seconds + 1) * 1000);
			connection.setAutoCommit(autoCommit);
		}

		<T> T run(Function<JdbcClient, T> work) throws SQLException {
			JdbcTemplate template = new JdbcTemplate(new SingleConnectionDataSource(this.connection, true));
			template.setQueryTimeout(this.seconds);
			try {
				T result = work.apply(JdbcClient.create(template));
				if (!this.autoCommit) {
					this.connection.commit();
				}
				return result;
			}
			catch (RuntimeException ex) {
				if (!this.autoCommit && !this.connection.isClosed()) {
					this.connection.rollback();
				}
				throw ex;
			}
		}

		@Override
		public void close() throws SQLException {
			this.connection.setAutoCommit(this.originalAutoCommit);
			this.connection.setNetworkTimeout(Runnable::run, this.originalNetworkTimeout);
		}

	}

}
