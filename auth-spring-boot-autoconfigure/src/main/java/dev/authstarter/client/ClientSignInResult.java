package dev.authstarter.client;

import dev.authstarter.client.internal.ClientSignInDecision;

/** What a {@link ClientSignInHandler} decided. Only the starter implements it. */
public interface ClientSignInResult {

	/** Gives the browser the new session. */
	static Proceed accept() {
		return new ClientSignInDecision.Proceeding(true, null);
	}

	/**
	 * Drops the new session. A browser with no session stays without, and is refused
	 * unless it is redirected.
	 */
	static Proceed keepCurrent() {
		return new ClientSignInDecision.Proceeding(false, null);
	}

	/**
	 * Drops the new session and answers 403. The visitor sees the reason, which may also
	 * be a message key.
	 */
	static ClientSignInResult reject(String reason) {
		return new ClientSignInDecision.Rejected(reason);
	}

	/** A result that goes on to the page that was asked for. */
	interface Proceed extends ClientSignInResult {

		/** A copy that ends at this local path or URL of an allowed origin instead. */
		Proceed redirectTo(String target);

	}

}
