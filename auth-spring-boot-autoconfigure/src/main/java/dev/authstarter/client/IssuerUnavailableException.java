package dev.authstarter.client;

import dev.authstarter.store.StoreUnavailableException;
import org.jspecify.annotations.Nullable;

/**
 * Thrown by an {@link IssuerClient} if the issuer gave no usable response. If a
 * controller does not catch it, the response is 503.
 */
public final class IssuerUnavailableException extends StoreUnavailableException {

	/** Neither argument may contain a token. */
	public IssuerUnavailableException(String message, @Nullable Throwable cause) {
		super(message, cause);
	}

}
