package dev.authstarter.store.internal;

import java.time.Duration;

/** A store that must be told to remove its expired entries, in one of two ways. */
public interface Sweepable {

	/** Removes at most {@code limit} expired entries, and returns their number. */
	default int sweep(int limit) {
		return 0;
	}

	/** Removes all of them by a full scan, which other nodes then skip for the pause. */
	default void sweepAll(Duration pause) {
	}

}
