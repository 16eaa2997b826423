package dev.authstarter.store.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.store.StoreKey;

/** A store that can read many entries in one round trip. */
public interface BulkReadStore {

	int MAX_KEYS = 500;

	/** False if the keys of one call could be on different servers. */
	boolean supportsBulkReads();

	/**
	 * The values of live entries of one kind, in the order of the keys. Each is what
	 * {@code get} would have returned at some moment during this call. An empty value
	 * does not prove that the entry is absent.
	 */
	List<Optional<String>> getAll(List<StoreKey> keys);

}
