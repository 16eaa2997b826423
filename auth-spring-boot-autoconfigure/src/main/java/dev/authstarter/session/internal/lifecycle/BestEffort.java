package dev.authstarter.session.internal.lifecycle;

import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/**
 * Runs every step of a revocation and then throws the first failure, so that one failing
 * step, such as a write to a full store, does not leave a session alive.
 */
public final class BestEffort {

	private BestEffort() {
	}

	public static void runAll(Runnable... steps) {
		forEach(List.of(steps), Runnable::run);
	}

	public static <T> void forEach(Collection<T> items, Consumer<T> step) {
		RuntimeException failure = null;
		for (T item : items) {
			try {
				step.accept(item);
			}
			catch (RuntimeException ex) {
				failure = (failure != null) ? failure : ex;
			}
		}
		if (failure != null) {
			throw failure;
		}
	}

}
