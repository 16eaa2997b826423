package dev.authstarter.signin.internal.completion;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.PendingSignIn;
import dev.authstarter.signin.SignInStep;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import org.jspecify.annotations.Nullable;

/**
 * A {@link SignInStep} of the starter's own. It has a fixed route and phase, and may
 * change the pending sign-in, as MFA must. An application's step can do neither.
 */
public interface BuiltInSignInStep extends SignInStep {

	/**
	 * The path of its pages below the base path, whose controller calls
	 * {@code SignInStepHandler}.
	 */
	String route();

	default Phase phase() {
		return Phase.ACCOUNT;
	}

	/** The error for {@code prompt=none} (OpenID Connect Core §3.1.2.6). */
	default String silentError() {
		return PageRequiredException.INTERACTION_REQUIRED;
	}

	boolean isSatisfied(PendingSignInState pending, ActiveFlow flow);

	/** If the store fails after a pass, the next request gets the state that passed. */
	StepResult serve(PendingSignInState pending, ActiveFlow flow);

	@Override
	default boolean required(PendingSignIn signIn) {
		DefaultPendingSignIn context = (DefaultPendingSignIn) signIn;
		return !isSatisfied(context.state(), context.flow());
	}

	@Override
	default Outcome serve(PendingSignIn signIn, Flow flow) {
		DefaultPendingSignIn context = (DefaultPendingSignIn) signIn;
		return serve(context.state(), context.flow());
	}

	/** Steps run by phase, and within a phase by {@code @Order}. */
	enum Phase {

		/** MFA alone. A new password is committed only after it. */
		SECOND_FACTOR,

		/** Steps about the account, among them every step of an application. */
		ACCOUNT,

		/** The user's approval of a client or device. */
		AUTHORIZATION

	}

	/** What a request to a step led to. The reply is null if the step is passed. */
	record StepResult(PendingSignInState pending, @Nullable Reply reply) implements Outcome {

		public static StepResult proceed(PendingSignInState pending) {
			return new StepResult(pending, null);
		}

		public static StepResult respond(PendingSignInState pending, Reply reply) {
			return new StepResult(pending, reply);
		}

	}

}
