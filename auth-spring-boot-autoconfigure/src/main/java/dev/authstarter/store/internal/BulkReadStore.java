package dev.authstarter.store.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.store.StoreKey;

/** A store that can read many entries in one round trip. */
public interface BulkReadStore {

	/** The most keys that one call takes. */
	int MAX_KEYS = 500;

	/** False where the keys of one call could lie on different servers. */
	boolean supportsBulkReads();

	/**
	 * The values of live entries of one kind, in the order of their keys. Each is what
	 * {@code get} would have given at some moment during this call. Empty tells nothing.
	 */
	List<Optional<String>> getAll(List<StoreKey> keys);

}
