package dev.authstarter.signin.internal.completion;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.internal.Claimant;
import dev.authstarter.signin.internal.FailedAttempt;
import jakarta.servlet.http.HttpServletRequest;

/** A bean that follows the sign-ins of people, on the thread of each request. */
public interface SignInListener {

	/** Returns the pending sign-in, with any attributes that the listener needs later. */
	PendingSignInState beforeSteps(SignIn signIn, PendingSignInState pending);

	/** Called after the last step, once the session has been stored and confirmed. */
	void onSignedIn(PendingSignInState pending, SessionRow row, HttpServletRequest request);

	/**
	 * Called for each error of a flow. The request may have a {@link Claimant} and a
	 * {@link FailedAttempt}.
	 */
	void onFailure(String error, HttpServletRequest request);

}
