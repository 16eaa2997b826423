package dev.authstarter.signin.internal.completion;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.Events;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.DefaultSessionInfo;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInCompletionHandler;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.SignedInEvent;
import dev.authstarter.signin.internal.Claimant;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.FailedAttempt;
import dev.authstarter.signin.internal.Rejection;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.signin.internal.SignInRejectedException;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Calls the application during a sign-in: its policies, its {@link SignInHandler}, its
 * {@link SignInCompletionHandler}s and its event listeners.
 */
public final class ApplicationHandlers {

	private final SignInPolicies policies;

	private final SignInHandler handler;

	private final Supplier<List<SignInCompletionHandler>> completionHandlers;

	private final SignInSnapshots snapshots;

	private final SessionCodec codec;

	private final Events events;

	private final SignInListeners listeners;

	public ApplicationHandlers(SignInPolicies policies, SignInHandler handler,
			Supplier<List<SignInCompletionHandler>> completionHandlers, SignInSnapshots snapshots, SessionCodec codec,
			Events events, SignInListeners listeners) {
		this.policies = policies;
		this.handler = handler;
		this.completionHandlers = completionHandlers;
		this.snapshots = snapshots;
		this.codec = codec;
		this.events = events;
		this.listeners = listeners;
	}

	boolean isDefaultHandler() {
		return this.handler instanceof DefaultSignInHandler;
	}

	/** The only call of the handler, so that no path can skip the policies. */
	SignInResult handle(SignIn signIn, Runnable afterPolicies) {
		// A provider need not refund its guess when it succeeds.
		FailedAttempt.clear(signIn.request());
		Claimant.named(signIn.identity()).saveTo(signIn.request());
		askPolicies(signIn, () -> this.policies.check(signIn));
		afterPolicies.run();
		return FailedAttempt.recordIfThrown(signIn.request(), FailedAttempt::refused,
				() -> Objects.requireNonNull(this.handler.handle(signIn), "The SignInHandler returned null"));
	}

	/** Records a policy's exception as a refusal of the user, whatever its code. */
	void askPolicies(SignIn signIn, Runnable check) {
		FailedAttempt.recordIfThrown(signIn.request(), FailedAttempt::refused, () -> {
			check.run();
			return signIn;
		});
	}

	SignInResult handle(SignIn signIn) {
		return handle(signIn, () -> {
		});
	}

	/**
	 * For {@code client_credentials} alone. It passes no step, so it must never serve a
	 * person.
	 */
	public SignInResult handleMachine(Identity identity, Map<String, String> parameters, String clientId,
			HttpServletRequest request) {
		SignInResult result = handle(new AuthenticatedSignIn(identity, parameters, Optional.empty(),
				Optional.of(clientId), request, Optional.empty(), Optional.empty(), false, true));
		return (result instanceof SessionRequest session && session.factorRequired())
				? new Rejection("The SignInHandler required MFA, which a machine client cannot complete") : result;
	}

	/** Adds what the listeners, {@link #complete} or {@link #respondAgain} will need. */
	PendingSignInState prepare(SignIn signIn, PendingSignInState admitted, boolean mayWait) {
		PendingSignInState pending = this.listeners.beforeSteps(signIn, admitted);
		return (pending.has(PendingSignInState.RESPONSE) || !this.completionHandlers.get().isEmpty())
				? this.snapshots.keep(signIn, pending, mayWait) : pending;
	}

	void complete(PendingSignInState pending, SessionRow row, ActiveFlow flow) {
		for (SignInCompletionHandler completion : this.completionHandlers.get()) {
			completion.onCompletion(this.snapshots.restore(pending, flow), new DefaultSessionInfo(row, this.codec));
		}
	}

	/** A response cannot be stored, so the handler is called for it again after MFA. */
	Reply respondAgain(PendingSignInState pending, ActiveFlow flow) {
		SignInResult result = handle(this.snapshots.restore(pending, flow));
		if (result instanceof Rejection rejection) {
			throw new SignInRejectedException(ErrorCodes.REJECTED, rejection.reason());
		}
		if (result instanceof Reply response) {
			return response;
		}
		throw new SignInException(ErrorCodes.FLOW_EXPIRED,
				"The SignInHandler returned a response before MFA, but a session after MFA");
	}

	void publishSignedIn(PendingSignInState pending, SessionRow row, ActiveFlow flow) {
		publishSignedIn(row);
		this.listeners.signedIn(pending, row, flow);
	}

	SignInListeners listeners() {
		return this.listeners;
	}

	public void publishSignedIn(SessionRow row) {
		this.events.publish(new SignedIn(new DefaultSessionInfo(row, this.codec)));
	}

	private record SignedIn(SessionInfo session) implements SignedInEvent {
	}

}
