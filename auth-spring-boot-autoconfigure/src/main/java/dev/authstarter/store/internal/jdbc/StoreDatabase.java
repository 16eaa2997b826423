package dev.authstarter.store.internal.jdbc;

import java.util.Optional;
import java.util.function.Function;

import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;

import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * Lends the JDBC store a connection on which each statement commits by itself. Failures
 * leave as {@link StoreUnavailableException}.
 */
public interface StoreDatabase {

	/** The name that statements and schema files are written with. */
	String DEFAULT_TABLE = "auth_entries";

	String table();

	<T> T read(Function<JdbcClient, T> work);

	<T> T write(Function<JdbcClient, T> work);

	/** Whether a write runs on a thread of the database's, and keeps to the time-out. */
	default boolean hasWriteTimeout() {
		return false;
	}

	/** Reads an entry, if that can be done without waiting. */
	default Optional<Peeked> peek(StoreKey key, long now) {
		return Optional.empty();
	}

	/** The value is empty if there is no such live entry. */
	record Peeked(Optional<String> value) {

		@Override
		public String toString() {
			return "Peeked[hidden]";
		}

	}

}
