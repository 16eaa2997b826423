package dev.authstarter.store.internal;

/** A store that must be told to remove its expired entries. */
public interface Sweepable {

	/** Removes at most {@code limit} expired entries, and returns their number. */
	int sweep(int limit);

}
