package dev.authstarter.session.internal;

import jakarta.servlet.http.HttpServletRequest;

/** A bean that is told of sign-outs, and of sessions that no local sign-in created. */
public interface SessionListener {

	/** Called in the client role only, when the callback has started a session. */
	default void onClientSignIn(VerifiedSession<?> session, HttpServletRequest request) {
	}

	/** Called in the client role only, when the callback has ended in an error. */
	default void onClientSignInFailure(String error) {
	}

	/** Called when {@code replace}, or a change of MFA, has stored a new session. */
	default void onReplaced(SessionRow row) {
	}

	/** Called when {@code Sessions.create} has stored a session. */
	default void onApiKeyCreated(SessionRow row) {
	}

	/**
	 * Called after the session has ended. With single logout it is called for each of the
	 * browser's sessions, and may be called twice for one.
	 */
	void onSignOut(VerifiedSession<?> session, HttpServletRequest request);

}
