package dev.authstarter.store.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;

import dev.authstarter.internal.SetupException;
import dev.authstarter.store.StoreUnavailableException;
import org.sqlite.SQLiteConfig;

import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * A SQLite file on two private connections, so that reads do not wait for a write to
 * reach the disk. It is no {@code DataSource} bean: the application's own set-up never
 * sees it.
 */
public final class EmbeddedDatabase implements Database, AutoCloseable {

	private static final String FILE_NAME = "auth.db";

	private static final int TIMEOUT_MILLIS = 3000;

	private final Lane writer;

	private final Lane reader;

	public EmbeddedDatabase(Path directory) {
		Path file = directory.toAbsolutePath().normalize().resolve(FILE_NAME);
		try {
			PrivateFiles.create(file);
			this.writer = new Lane(connect(file, true));
			this.reader = new Lane(connect(file, false));
		}
		catch (IOException | SQLException ex) {
			throw new SetupException("The embedded store at %s cannot be used: %s.".formatted(file, ex),
					"Make it writable for this user, restore it from a backup, or set auth.store.path to another "
							+ "directory. The file was left as it is.",
					ex);
		}
	}

	private static Connection connect(Path file, boolean createSchema) throws SQLException {
		SQLiteConfig config = new SQLiteConfig();
		config.setBusyTimeout(TIMEOUT_MILLIS);
		config.setJournalMode(SQLiteConfig.JournalMode.WAL);
		// A revocation that was acknowledged must outlast a power cut.
		config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
		config.setGetGeneratedKeys(false);
		Connection connection = config.createConnection("jdbc:sqlite:" + file.toUri());
		if (createSchema) {
			try (Statement statement = connection.createStatement()) {
				statement.execute("""
						CREATE TABLE IF NOT EXISTS auth_entries (kind TEXT NOT NULL, owner TEXT NOT NULL,
							name TEXT NOT NULL, content TEXT NOT NULL, expires_at INTEGER NOT NULL,
							PRIMARY KEY (kind, owner, name)) WITHOUT ROWID""");
				statement.execute("CREATE INDEX IF NOT EXISTS auth_entries_expiry ON auth_entries (expires_at)");
			}
			catch (SQLException ex) {
				connection.close();
				throw ex;
			}
		}
		return connection;
	}

	@Override
	public <T> T read(Function<JdbcClient, T> work) {
		return this.reader.run(work);
	}

	@Override
	public <T> T write(Function<JdbcClient, T> work) {
		return this.writer.run(work);
	}

	@Override
	public void close() {
		this.reader.close();
		this.writer.close();
	}

	/** One connection, used by one thread at a time. */
	private static final class Lane {

		private final ReentrantLock lock = new ReentrantLock();

		private final SingleConnectionDataSource dataSource;

		private final JdbcClient jdbc;

		Lane(Connection connection) {
			this.dataSource = new SingleConnectionDataSource(connection, true);
			this.jdbc = JdbcClient.create(this.dataSource);
		}

		<T> T run(Function<JdbcClient, T> work) {
			acquire();
			try {
				return work.apply(this.jdbc);
			}
			catch (DataAccessException ex) {
				throw new StoreUnavailableException("The embedded store failed: " + ex.getMostSpecificCause(), ex);
			}
			finally {
				this.lock.unlock();
			}
		}

		private void acquire() {
			try {
				if (!this.lock.tryLock(TIMEOUT_MILLIS, TimeUnit.MILLISECONDS)) {
					throw new StoreUnavailableException("The embedded store is busy", null);
				}
			}
			catch (InterruptedException ex) {
				Thread.currentThread().interrupt();
				throw new StoreUnavailableException("Interrupted while waiting for the embedded store", ex);
			}
		}

		void close() {
			this.dataSource.destroy();
		}

	}

}
