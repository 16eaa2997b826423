package dev.authstarter.session.internal.cookie;

import dev.authstarter.session.internal.Actor;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.security.access.AccessDeniedException;

/**
 * Starts and stops a browser's impersonation, for {@code SessionContext} and auth routes.
 */
public interface Impersonator {

	/**
	 * Sets the cookies of an impersonation. The caller has decided that the request's
	 * user may do so, and has checked the request for CSRF.
	 * @param subject null for the record's own
	 * @param returnTo where the actor goes afterwards; null for the referrer
	 * @return the request's session from now on
	 * @throws IllegalArgumentException if the reason is blank or too long
	 * @throws AccessDeniedException if the request's session may not impersonate the
	 * subject
	 */
	RequestSession start(Object record, @Nullable String subject, String reason, @Nullable String returnTo,
			HttpServletRequest request, HttpServletResponse response);

	/**
	 * Ends the browser's impersonation, if it has one.
	 * @return the request's session from now on
	 */
	RequestSession stop(HttpServletRequest request, HttpServletResponse response);

	/** Whether the impersonation with this id may go on. If not, it is revoked. */
	boolean mayContinue(String sessionId, Actor actor);

}
