package dev.authstarter.store.internal;

import java.time.Duration;

/** A store that can find its expired entries only by a full scan. */
public interface ScanningStore {

	/**
	 * Removes all expired entries.
	 * @param pause how long other nodes may skip their own scan
	 */
	void sweepAll(Duration pause);

}
