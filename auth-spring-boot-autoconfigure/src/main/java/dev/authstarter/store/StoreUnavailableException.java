package dev.authstarter.store;

import org.jspecify.annotations.Nullable;

/**
 * Thrown when the store does not answer. The request gets 503, and nobody is signed out.
 */
public class StoreUnavailableException extends RuntimeException {

	/** Neither the message nor the cause may contain a stored value. */
	public StoreUnavailableException(String message, @Nullable Throwable cause) {
		super(message, cause);
	}

}
