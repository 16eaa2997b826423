package dev.authstarter.store.internal.jdbc;

import java.util.Optional;
import java.util.function.Function;

import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;

import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * Gives the JDBC store an auto-commit connection. Failures are thrown as
 * {@link StoreUnavailableException}.
 */
public interface StoreDatabase {

	/** The table name in statements and schema files, which {@link #table} replaces. */
	String DEFAULT_TABLE = "auth_entries";

	String table();

	<T> T read(Function<JdbcClient, T> work);

	<T> T write(Function<JdbcClient, T> work);

	/** Whether writes already run on another thread, with a timeout. */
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
