package dev.authstarter.web.internal.security;

import java.io.IOException;

import dev.authstarter.session.internal.cookie.RequestSession;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Lets a feature refuse a request to the application because of its session. Beans run in
 * order on every dispatch, after the chain's logout and before its authorization rules.
 */
@FunctionalInterface
public interface SessionRestriction {

	/** Returns false if it has answered the request. */
	boolean permits(RequestSession session, HttpServletRequest request, HttpServletResponse response)
			throws IOException;

}
