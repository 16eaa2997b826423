package dev.authstarter.session.internal.lifecycle;

import dev.authstarter.session.internal.SessionRow;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Lets a feature add to the {@link SessionRow.Source} of a new session. */
public interface SessionSourceCustomizer {

	/** Called after the last sign-in step, before the session is stored. */
	SessionRow.Source customize(SessionRow.Source source, HttpServletRequest request, HttpServletResponse response);

}
