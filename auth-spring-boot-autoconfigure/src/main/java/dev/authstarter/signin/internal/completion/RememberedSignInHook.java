package dev.authstarter.signin.internal.completion;

import dev.authstarter.signin.internal.flow.ActiveFlow;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Remembers a browser's sign-in, for single sign-on. The issuer package implements it.
 */
public interface RememberedSignInHook {

	/** The id that the sessions of this browser share; a new one if it has none. */
	String browserId(HttpServletRequest request);

	/**
	 * Stores what a candidate has proven, just before its session is stored.
	 * @return what sets the cookie, once that session stands
	 */
	Runnable remember(PendingSignInState pending, String browser, ActiveFlow flow);

	/** Whether the sign-in that a candidate was recalled from has not ended meanwhile. */
	boolean isStillRemembered(PendingSignInState pending, String browser);

}
