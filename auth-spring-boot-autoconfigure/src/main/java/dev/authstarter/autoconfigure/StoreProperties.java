package dev.authstarter.autoconfigure;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code auth.store}.
 *
 * @param type Where keys, sessions, links and counters are kept. Unset, it is embedded.
 * @param path Directory of the embedded store.
 */
public record StoreProperties(@Nullable Type type, @DefaultValue(".auth") String path) {

	public enum Type {

		/** A SQLite file, for one machine. */
		EMBEDDED,

		/** The heap, for tests. */
		MEMORY,

		/** Nothing is kept, so nothing can be revoked. */
		NONE

	}

}
