package dev.authstarter.session.internal.cookie;

import java.util.Set;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * What else signing out ends in a browser beside the session in its cookie, or leaves.
 * Beans of this type are collected.
 */
public interface SignOutParticipant {

	/** Whether the browser has a sign-in to end, even with no session here. */
	default boolean isSignedIn(HttpServletRequest request, HttpServletResponse response) {
		return false;
	}

	/**
	 * Ends it, and the sessions that came from it.
	 * @param sessionIds the sessions that the request is signing out of, which still
	 * stand
	 */
	default void signOut(Set<String> sessionIds, HttpServletRequest request, HttpServletResponse response) {
	}

	/** Whether it also ends the browser's sessions at other applications. */
	default boolean endsClientSessions() {
		return false;
	}

	/** Whether this session's browser has sessions at other applications that go on. */
	default boolean leavesClientSessions(String sessionId) {
		return false;
	}

}
