package dev.authstarter.signin.internal.completion;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

import dev.authstarter.session.SessionInfo;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInCompletionHandler;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Rejection;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SignInRejectedException;
import dev.authstarter.signin.internal.flow.ActiveFlow;

/** Calls the application's {@link SignInHandler} and {@link SignInCompletionHandler}s. */
public final class ApplicationHandlers {

	private final SignInHandler handler;

	private final Supplier<List<SignInCompletionHandler>> completionHandlers;

	private final SignInSnapshots snapshots;

	public ApplicationHandlers(SignInHandler handler, Supplier<List<SignInCompletionHandler>> completionHandlers,
			SignInSnapshots snapshots) {
		this.handler = handler;
		this.completionHandlers = completionHandlers;
		this.snapshots = snapshots;
	}

	boolean isDefaultHandler() {
		return SignInCompletion.DEFAULT_HANDLER.equals(this.handler);
	}

	SignInResult handle(SignIn signIn) {
		return Objects.requireNonNull(this.handler.handle(signIn), "The SignInHandler returned null");
	}

	/** The candidate with what {@link #complete} or {@link #respondAgain} will need. */
	PendingSignInState prepare(SignIn signIn, PendingSignInState pending, boolean mayWait) {
		return (pending.has(PendingSignInState.RESPONSE) || !this.completionHandlers.get().isEmpty())
				? this.snapshots.keep(signIn, pending, mayWait) : pending;
	}

	void complete(PendingSignInState pending, SessionInfo session, ActiveFlow flow) {
		for (SignInCompletionHandler completion : this.completionHandlers.get()) {
			completion.onCompletion(this.snapshots.restore(pending, flow), session);
		}
	}

	/**
	 * A response cannot be stored, so the handler is asked for it again once the second
	 * factor is passed.
	 */
	Reply respondAgain(PendingSignInState pending, ActiveFlow flow) {
		SignInResult result = handle(this.snapshots.restore(pending, flow));
		if (result instanceof Rejection rejection) {
			throw new SignInRejectedException(ErrorCodes.REJECTED, rejection.reason());
		}
		if (result instanceof Reply response) {
			return response;
		}
		throw new SignInException(ErrorCodes.FLOW_EXPIRED,
				"The handler responded before the second factor, and gave a session after it");
	}

}
