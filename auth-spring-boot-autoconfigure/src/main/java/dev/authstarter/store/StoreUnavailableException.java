package dev.authstarter.store;

import org.jspecify.annotations.Nullable;

/** The store gave no answer. Whatever needed it replies 503, and nobody is signed out. */
public class StoreUnavailableException extends RuntimeException {

	/** Neither argument may hold a stored value. */
	public StoreUnavailableException(String message, @Nullable Throwable cause) {
		super(message, cause);
	}

}
