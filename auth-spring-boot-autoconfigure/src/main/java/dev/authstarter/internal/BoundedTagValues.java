package dev.authstarter.internal;

import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/** Limits a metric tag's cardinality, which one value per tenant would make unbounded. */
public final class BoundedTagValues {

	private static final int MAX_VALUES = 50;

	private final Set<String> known;

	private final int capacity;

	/** The reserved values are always kept, and do not count towards the limit. */
	public BoundedTagValues(Collection<String> reserved) {
		this.known = new HashSet<>(reserved);
		this.capacity = this.known.size() + MAX_VALUES;
	}

	/** Returns the value, or {@code other} if there is no room for a new one. */
	public synchronized String limit(String value) {
		boolean kept = this.known.contains(value) || (this.known.size() < this.capacity && this.known.add(value));
		return kept ? value : "other";
	}

}
