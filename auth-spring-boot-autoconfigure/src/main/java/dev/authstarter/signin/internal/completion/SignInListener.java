package dev.authstarter.signin.internal.completion;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.internal.Claimant;
import dev.authstarter.signin.internal.FailedAttempt;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** A bean that follows the sign-ins of people, on the thread of each request. */
public interface SignInListener {

	/** Returns the pending sign-in, with any attributes that the listener needs later. */
	default PendingSignInState beforeSteps(SignIn signIn, PendingSignInState pending) {
		return pending;
	}

	/**
	 * Called once a registration or a reset has stored its password.
	 * @param draft null if the sign-in ended before a session was chosen
	 */
	default void onPasswordSet(boolean reset, Identity identity, @Nullable SessionRow draft) {
	}

	/** Called after the last step, once the session has been stored and confirmed. */
	default void onSignedIn(PendingSignInState pending, SessionRow row, ActiveFlow flow) {
	}

	/**
	 * Called instead after a step-up, or a {@code replace} that had to wait for a step.
	 */
	default void onReplaced(PendingSignInState pending, SessionRow row) {
	}

	/**
	 * Called for each error of a flow. The request may have a {@link Claimant} and a
	 * {@link FailedAttempt}.
	 * @param provider the name of the provider or the step
	 */
	default void onFailure(String provider, String error, @Nullable String clientId, HttpServletRequest request) {
	}

}
