package dev.authstarter.signin.internal.completion;

import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

import dev.authstarter.signin.internal.flow.ActiveFlow;
import jakarta.servlet.http.HttpServletRequest;

/** Remembers a browser's authentication. The single sign-on feature implements it. */
public interface RememberedSignInHook {

	/** The authentication that the request's cookie proves, if any. */
	Optional<PreviousAuthentication> find(HttpServletRequest request);

	/** The id that the sessions of this browser share; a new one if it has none. */
	String browserId(HttpServletRequest request);

	/**
	 * Stores the authentication, just before its session is stored.
	 * @return the action that sets the cookie once the session is confirmed
	 */
	Runnable remember(PendingSignInState pending, String browser, ActiveFlow flow);

	/**
	 * Whether the remembered authentication that a pending sign-in reuses is still
	 * active.
	 */
	boolean isStillRemembered(PendingSignInState pending, String browser);

	/**
	 * Changes the {@link PreviousAuthentication#pendingChanges()} of a browser's
	 * authentication, so that it survives a password change in that browser.
	 */
	void updatePendingChanges(String browser, UnaryOperator<Map<String, String>> change);

}
