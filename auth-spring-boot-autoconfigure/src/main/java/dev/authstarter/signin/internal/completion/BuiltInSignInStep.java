package dev.authstarter.signin.internal.completion;

import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import org.jspecify.annotations.Nullable;

/**
 * Something that a sign-in passes between the handler and its session. Beans of this type
 * are met in their order.
 */
public interface BuiltInSignInStep {

	/** Tells it from the other gates in a parked sign-in. */
	String name();

	/**
	 * Where its pages are, below the base path. A controller passes that route to
	 * {@code SignInStepHandler}.
	 */
	String route();

	/**
	 * Whether it decides who the person is. Such gates come first, and a password reset
	 * waits for them.
	 */
	default boolean guards() {
		return false;
	}

	/** Whether it is the gate that enforces {@code requireSecondFactor()}. */
	default boolean asksForSecondFactor() {
		return false;
	}

	/**
	 * Whether the sign-in goes on with no page. It may throw {@link SignInException} to
	 * end it.
	 */
	boolean isSatisfied(PendingSignInState pending, ActiveFlow flow);

	/**
	 * What a client is told when it has forbidden the page (OpenID Connect Core
	 * §3.1.2.6).
	 */
	default String silentError() {
		return PageRequiredException.INTERACTION_REQUIRED;
	}

	/**
	 * Serves one request while the sign-in waits here. If the store fails after a pass,
	 * the next request brings the candidate that passed.
	 */
	StepResult serve(PendingSignInState pending, ActiveFlow flow);

	/**
	 * What a request at a gate came to.
	 *
	 * @param reply null if the gate is passed
	 *
	 */
	record StepResult(PendingSignInState pending, @Nullable Reply reply) {

		public static StepResult proceed(PendingSignInState pending) {
			return new StepResult(pending, null);
		}

		public static StepResult respond(PendingSignInState pending, Reply reply) {
			return new StepResult(pending, reply);
		}

	}

}
