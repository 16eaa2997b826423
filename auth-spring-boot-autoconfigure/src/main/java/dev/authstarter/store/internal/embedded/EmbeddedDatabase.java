package dev.authstarter.store.internal.embedded;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;

import dev.authstarter.internal.SetupException;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.StoreFailures;
import dev.authstarter.store.internal.jdbc.StoreDatabase;

import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * A SQLite file with separate connections for reading and writing, so that reads do not
 * wait for a flush. It is not a {@code DataSource} bean, which would affect the
 * application's auto-configuration.
 */
public final class EmbeddedDatabase implements StoreDatabase, AutoCloseable {

	/** The reading connection serves one thread at a time, first come first served. */
	private final ReentrantLock readLock = new ReentrantLock(true);

	private final SingleConnectionDataSource reader;

	private final JdbcClient jdbc;

	private final GroupCommit writer;

	private final QuickReaders quickReaders;

	/** The timeout bounds the wait for a write, or for another process's lock. */
	public EmbeddedDatabase(Path directory, Duration timeout) {
		EmbeddedFile file = new EmbeddedFile(directory, timeout);
		this.reader = new SingleConnectionDataSource(file.openReader(), true);
		this.jdbc = JdbcClient.create(this.reader);
		try {
			this.writer = new GroupCommit(file.openWriter(), timeout);
		}
		catch (SetupException ex) {
			this.reader.destroy();
			throw ex;
		}
		this.quickReaders = new QuickReaders(file);
	}

	public static boolean existsIn(Path directory) {
		return Files.exists(directory.resolve(EmbeddedFile.NAME));
	}

	@Override
	public String table() {
		return DEFAULT_TABLE;
	}

	@Override
	public <T> T read(Function<JdbcClient, T> work) {
		try {
			// StoreCircuitBreaker interrupts a call that has timed out.
			this.readLock.lockInterruptibly();
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			throw new StoreUnavailableException("The embedded store is busy", ex);
		}
		try {
			return work.apply(this.jdbc);
		}
		catch (DataAccessException ex) {
			throw StoreFailures.unavailable("The embedded store", ex);
		}
		finally {
			this.readLock.unlock();
		}
	}

	@Override
	public <T> T write(Function<JdbcClient, T> work) {
		return this.writer.run(work);
	}

	@Override
	public boolean hasWriteTimeout() {
		return true;
	}

	@Override
	public Optional<Peeked> peek(StoreKey key, long now) {
		return this.quickReaders.peek(key, now);
	}

	/** The writer is closed last, which checkpoints the write-ahead log. */
	@Override
	public void close() {
		this.quickReaders.close();
		this.reader.destroy();
		this.writer.close();
	}

}
