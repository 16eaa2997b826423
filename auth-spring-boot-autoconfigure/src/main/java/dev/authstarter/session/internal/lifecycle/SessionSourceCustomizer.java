package dev.authstarter.session.internal.lifecycle;

import dev.authstarter.session.internal.SessionRow;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Adds to what the session of a sign-in records about where it came from. */
public interface SessionSourceCustomizer {

	/**
	 * Called once the sign-in has passed its last step.
	 * @param source still has its identity, if any feature needs that
	 */
	SessionRow.Source customize(SessionRow.Source source, HttpServletRequest request, HttpServletResponse response);

}
