package dev.authstarter.store.internal;

import java.util.Optional;
import java.util.function.UnaryOperator;

import dev.authstarter.internal.Json;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;

/** Changes to entries that never expire. */
public final class StoreUpdates {

	private static final int MAX_ATTEMPTS = 50;

	private StoreUpdates() {
	}

	/** Creates or overwrites an entry. */
	public static void put(AuthStore store, StoreKey key, String value) {
		update(store, key, (any) -> Optional.of(value));
	}

	/**
	 * Changes an entry by compare-and-set, and returns its value afterwards.
	 * @param change may be called several times, and returns empty to store nothing
	 */
	public static Optional<String> update(AuthStore store, StoreKey key, UnaryOperator<Optional<String>> change) {
		for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
			Optional<String> before = store.get(key);
			Optional<String> after = change.apply(before);
			if (after.isEmpty() || after.equals(before)) {
				return before;
			}
			if (before.isPresent() ? store.replace(key, before.get(), after.get(), AuthStore.NEVER)
					: store.putIfAbsent(key, after.get(), AuthStore.NEVER)) {
				return after;
			}
		}
		throw new StoreUnavailableException(
				"An entry of the kind '%s' could not be updated because of repeated concurrent changes"
					.formatted(key.kind()),
				null);
	}

	/** As {@link #update(AuthStore, StoreKey, UnaryOperator)}, for a value in JSON. */
	public static <T> Optional<T> update(AuthStore store, StoreKey key, Class<T> type,
			UnaryOperator<Optional<T>> change) {
		return update(store, key, (text) -> change.apply(text.map((json) -> Json.read(json, type))).map(Json::write))
			.map((json) -> Json.read(json, type));
	}

}
