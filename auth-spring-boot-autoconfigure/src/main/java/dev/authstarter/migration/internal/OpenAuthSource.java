package dev.authstarter.migration.internal;

import java.util.function.Consumer;

import dev.authstarter.internal.SetupException;

/** OpenAuth's storage, as the source of an import. */
interface OpenAuthSource {

	/** For messages, such as "the file /data/openauth.json". */
	String name();

	/**
	 * Visits every entry, and holds only a few at a time.
	 * @throws SetupException if the source cannot be read to its end
	 */
	void forEach(Consumer<SourceEntry> action);

}
