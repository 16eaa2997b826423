package dev.authstarter.session.internal;

import jakarta.servlet.http.HttpServletRequest;

/** A bean that is told when a request signs its own user out, or in by an issuer. */
public interface SessionListener {

	/** Called in the client role only, when the callback has started a session. */
	default void onClientSignIn(VerifiedSession<?> session, HttpServletRequest request) {
	}

	/**
	 * Called after the session has ended. With single logout it is called for each of the
	 * browser's sessions, and may be called twice for one.
	 */
	void onSignOut(VerifiedSession<?> session, HttpServletRequest request);

}
