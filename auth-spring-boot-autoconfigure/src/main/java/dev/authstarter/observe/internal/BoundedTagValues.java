package dev.authstarter.observe.internal;

import java.util.Collection;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Limits the cardinality of a tag, which would be unbounded with one provider per tenant.
 */
final class BoundedTagValues {

	static final int LIMIT = 50;

	private final Set<String> known = ConcurrentHashMap.newKeySet();

	private final int capacity;

	/**
	 * @param reserved values that are always reported as they are
	 */
	BoundedTagValues(Collection<String> reserved) {
		this.known.addAll(reserved);
		this.capacity = this.known.size() + LIMIT;
	}

	String of(String value) {
		return (this.known.contains(value) || admit(value)) ? value : "other";
	}

	private synchronized boolean admit(String value) {
		if (this.known.size() < this.capacity) {
			this.known.add(value);
		}
		return this.known.contains(value);
	}

}
