package dev.authstarter.store.internal;

import java.time.Duration;

/** A store that finds its expired entries only by looking at every entry. */
public interface ScanningStore {

	/**
	 * Removes all expired entries, which takes as long as the store is large.
	 * @param pause how long other nodes need not do the same
	 */
	void sweepAll(Duration pause);

}
