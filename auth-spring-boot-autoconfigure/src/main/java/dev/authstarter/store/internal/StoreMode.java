package dev.authstarter.store.internal;

import dev.authstarter.internal.SetupException;

/**
 * Whether there is a shared store. With {@code auth.store.type: none}, the store bean is
 * in memory and holds only this node's rate limits.
 */
public enum StoreMode {

	STATEFUL, STATELESS;

	public boolean stateless() {
		return this == STATELESS;
	}

	public void requireStore(String feature) {
		if (stateless()) {
			throw new SetupException(feature + " needs a store, but auth.store.type is 'none'.",
					"Set auth.store.type to embedded, jdbc, redis or dynamodb.");
		}
	}

}
