package dev.authstarter.session.internal.lifecycle;

import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

import dev.authstarter.store.StoreUnavailableException;

/**
 * Runs the steps of a revocation so that one that the store refuses, such as a write to a
 * full store, keeps no session alive.
 */
final class BestEffort {

	private BestEffort() {
	}

	static void runAll(Runnable... steps) {
		forEach(List.of(steps), Runnable::run);
	}

	/** Throws the first failure, once every item has had its turn. */
	static <T> void forEach(Collection<T> items, Consumer<T> step) {
		StoreUnavailableException failure = null;
		for (T item : items) {
			try {
				step.accept(item);
			}
			catch (StoreUnavailableException ex) {
				failure = (failure != null) ? failure : ex;
			}
		}
		if (failure != null) {
			throw failure;
		}
	}

}
