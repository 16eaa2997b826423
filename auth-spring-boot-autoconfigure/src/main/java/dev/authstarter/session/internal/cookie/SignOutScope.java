package dev.authstarter.session.internal.cookie;

import java.util.Set;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * What else signing out ends in a browser, beside the session in its cookie. Beans of this
 * type are collected.
 */
public interface SignOutScope {

	/** Whether it also ends the browser's sessions at other applications. */
	default boolean reachesClients() {
		return false;
	}

	/** Whether the browser has a sign-in to end, even with no session here. */
	boolean isSignedIn(HttpServletRequest request, HttpServletResponse response);

	default boolean isSignedIn(HttpServletRequest request) {
		return false;
	}

	/**
	 * Ends it, and the sessions that came from it.
	 * @param sessionIds the sessions that the request is signing out of, which still
	 * stand
	 */
	void signOut(Set<String> sessionIds, HttpServletRequest request, HttpServletResponse response);

}
