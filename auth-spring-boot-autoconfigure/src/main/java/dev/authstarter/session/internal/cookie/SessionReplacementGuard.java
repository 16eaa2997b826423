package dev.authstarter.session.internal.cookie;

import java.util.Optional;

import dev.authstarter.session.internal.SessionRow;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Lets the gates hold back a session that {@code replace} would give to another subject.
 */
public interface SessionReplacementGuard {

	/**
	 * Empty if the session may be issued. Otherwise, what makes it wait once the old one
	 * has ended.
	 * @param onboarded whether it follows the same person's session that had no lasting
	 * subject, and so may have met no gate
	 */
	Optional<Runnable> intercept(SessionRow heir, boolean onboarded, HttpServletRequest request,
			HttpServletResponse response);

}
