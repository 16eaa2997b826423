package dev.authstarter.session.internal.cookie;

import java.util.Optional;

import dev.authstarter.session.internal.SessionRow;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Applies the sign-in steps, such as MFA, when {@code replace} changes the subject. */
public interface SessionReplacementGuard {

	/**
	 * Returns empty if the session may be issued now. Otherwise returns an action that
	 * starts the pending sign-in, to be run after the old session is revoked.
	 * @param onboarded whether the old session was the same person's but had no stable
	 * subject, and so may have skipped the steps
	 */
	Optional<Runnable> intercept(SessionRow replacement, boolean onboarded, HttpServletRequest request,
			HttpServletResponse response);

}
