package dev.authstarter.session.internal.cookie;

import java.util.Set;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Takes part in a browser's sign-out, like Spring Security's {@code LogoutHandler}. Every
 * bean of this type is called.
 */
public interface SignOutParticipant {

	/** Whether the browser has something to sign out of, even without a session here. */
	default boolean isSignedIn(HttpServletRequest request, HttpServletResponse response) {
		return false;
	}

	/**
	 * Ends it, together with the sessions that it created.
	 * @param sessionIds the sessions being signed out, which are not yet revoked
	 */
	default void signOut(Set<String> sessionIds, HttpServletRequest request, HttpServletResponse response) {
	}

	/** Whether it also ends the browser's sessions at client applications. */
	default boolean endsClientSessions() {
		return false;
	}

	/** Whether this session's browser will stay signed in at client applications. */
	default boolean leavesClientSessions(String sessionId) {
		return false;
	}

}
