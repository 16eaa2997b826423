package dev.authstarter.client;

import dev.authstarter.client.internal.ClientSignInDecision;

/** What a {@link ClientSignInHandler} decided. Only the starter implements it. */
public interface ClientSignInResult {

	/** Gives the browser the new session. */
	static Proceed accept() {
		return new ClientSignInDecision.Proceeding(true, null);
	}

	/**
	 * Discards the new session. A browser without a session is then refused, unless the
	 * result has a redirect.
	 */
	static Proceed keepCurrent() {
		return new ClientSignInDecision.Proceeding(false, null);
	}

	/**
	 * Discards the new session and responds with 403. The user sees the reason, which may
	 * also be a message key.
	 */
	static ClientSignInResult reject(String reason) {
		return new ClientSignInDecision.Rejected(reason);
	}

	/** A result that redirects to the originally requested page. */
	interface Proceed extends ClientSignInResult {

		/**
		 * A copy that redirects to this local path, or URL of an allowed origin, instead.
		 */
		Proceed redirectTo(String target);

	}

}
