package dev.authstarter.client;

import dev.authstarter.store.StoreUnavailableException;
import org.jspecify.annotations.Nullable;

/**
 * Catch this from an {@link IssuerClient} to learn that the issuer gave no usable answer.
 * If a controller lets it pass, the reply is 503.
 */
public final class IssuerUnavailableException extends StoreUnavailableException {

	/** Neither argument may hold a token. */
	public IssuerUnavailableException(String message, @Nullable Throwable cause) {
		super(message, cause);
	}

}
