package dev.authstarter.signin.internal.completion;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.DeferredCommitProvider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Rejection;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.signin.internal.SignInRejectedException;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.limit.KnownBrowsers;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.Assert;
import org.springframework.util.function.SingletonSupplier;

/**
 * The only path from a person's identity to a session: the policies, the application's
 * handler, the steps, and delivery.
 */
public final class SignInCompletion {

	private final SignInFactory signIns;

	private final ApplicationHandlers handlers;

	private final PendingSignInFactory pendingSignIns;

	private final SignInValidator validator;

	private final SignInStepChain steps;

	private final KnownBrowsers knownBrowsers;

	private final Supplier<Optional<IdentityChangeHook>> identityChanges;

	public SignInCompletion(SignInFactory signIns, ApplicationHandlers handlers, PendingSignInFactory pendingSignIns,
			SignInValidator validator, SignInStepChain steps, KnownBrowsers knownBrowsers,
			ObjectProvider<IdentityChangeHook> identityChanges) {
		this.signIns = signIns;
		this.handlers = handlers;
		this.pendingSignIns = pendingSignIns;
		this.validator = validator;
		this.steps = steps;
		this.knownBrowsers = knownBrowsers;
		this.identityChanges = SingletonSupplier.of(() -> identityChanges.stream().findFirst());
	}

	/** Only an application's own handler can link a sign-in method to an account. */
	public boolean canLink() {
		return !this.handlers.isDefaultHandler();
	}

	/**
	 * With MFA on, the provider's changes are committed after it; otherwise before the
	 * handler.
	 */
	public SignInStepChain.Progress complete(AuthenticationResult presented, Provider provider, ActiveFlow flow) {
		AuthenticationResult authentication = this.identityChanges.get()
			.map((hook) -> hook.beforeSignIn(presented, provider, flow.request()))
			.orElse(presented);
		AuthenticatedSignIn signIn = this.signIns.create(authentication, provider, flow);
		AtomicBoolean committed = new AtomicBoolean();
		Runnable commit = () -> {
			if (!committed.get() && provider instanceof DeferredCommitProvider deferred) {
				deferred.commit(authentication.pendingChanges());
				committed.set(true);
			}
		};
		Decision decision;
		try {
			decision = decide(signIn, authentication, provider, flow, commit);
		}
		catch (RuntimeException ex) {
			// A reset stands even if its sign-in is then refused.
			if (committed.get() && authentication.pendingChanges().containsKey(AuthenticationResult.RESET)) {
				this.handlers.listeners().passwordSet(authentication.pendingChanges(), signIn::identity, null);
			}
			throw ex;
		}
		if (decision.admitted() != null) {
			return this.steps.enter(decision.admitted(), flow);
		}
		commit.run();
		this.handlers.listeners().passwordSet(authentication.pendingChanges(), signIn::identity, null);
		this.knownBrowsers.remember(PendingSignInFactory.provenAccounts(authentication, provider, flow), flow.request(),
				flow.response());
		return new SignInStepChain.Progress((Reply) decision.result(), true);
	}

	/** Asks the policies and the handler, and throws if they refuse. */
	private Decision decide(AuthenticatedSignIn signIn, AuthenticationResult authentication, Provider provider,
			ActiveFlow flow, Runnable commit) {
		boolean mfa = this.steps.hasSecondFactor();
		boolean mayBeBlocked = this.validator.mayBeBlocked(authentication, signIn.identity());
		String latestDeletion = this.validator.latestDeletion();
		SignInResult result = this.handlers.handle(signIn, () -> runIf(!mfa && !mayBeBlocked, commit));
		if (result instanceof Rejection rejection) {
			throw reject(authentication, provider,
					new SignInRejectedException(ErrorCodes.REJECTED, rejection.reason()));
		}
		if (result instanceof SessionRequest || mfa) {
			PendingSignInState pending = this.pendingSignIns
				.create(result, toStore(signIn), authentication, provider, flow)
				.withAttribute(PendingSignInState.LATEST_DELETION, latestDeletion);
			if (result instanceof SessionRequest) {
				if (signIn.passkeySubject().filter((owner) -> !owner.equals(pending.subject())).isPresent()) {
					throw reject(authentication, provider, new SignInException(ErrorCodes.INVALID_PASSKEY,
							"The SignInHandler returned a subject that is not the passkey's owner"));
				}
				this.pendingSignIns.requireExpectedAccount(pending.draft(), signIn.identity(), flow);
				if (mayBeBlocked) {
					this.handlers.askPolicies(signIn, () -> this.validator.requireNotBlocked(pending));
					runIf(!mfa, commit);
				}
			}
			if (result instanceof SessionRequest || this.steps.requiresSecondFactor(pending, flow)) {
				return new Decision(result, admit(result, signIn, pending));
			}
		}
		return new Decision(result, null);
	}

	/**
	 * Completes a sign-in by single sign-on. Empty if the previous authentication is no
	 * longer valid, or gives another subject than the client asked for.
	 * @param silent whether to throw {@link PageRequiredException} in place of any page
	 */
	public Optional<SignInStepChain.Progress> completeFromPrevious(PreviousAuthentication previous, boolean silent,
			ActiveFlow flow) {
		if (this.identityChanges.get()
			.filter((hook) -> hook.replaceIfOutdated(previous.identity(), flow.request()))
			.isPresent() || !this.validator.isStillValid(previous)) {
			return Optional.empty();
		}
		AuthenticatedSignIn signIn = this.signIns.create(previous, flow).orElse(null);
		if (signIn == null) {
			return Optional.empty();
		}
		String latestDeletion = this.validator.latestDeletion();
		SignInResult result = this.handlers.handle(signIn);
		if (result instanceof Rejection rejection) {
			throw new SignInRejectedException(ErrorCodes.REJECTED, rejection.reason());
		}
		if (result instanceof Reply && silent) {
			throw new PageRequiredException(PageRequiredException.INTERACTION_REQUIRED);
		}
		PendingSignInState pending = this.pendingSignIns.create(result, toStore(signIn), previous, flow)
			.withAttribute(PendingSignInState.LATEST_DELETION, latestDeletion);
		if (result instanceof Reply response && !this.steps.requiresSecondFactor(pending, flow)) {
			return Optional.of(new SignInStepChain.Progress(response, true));
		}
		String expected = flow.state().clientParameter(ClientFlowHandler.SUBJECT);
		if (result instanceof SessionRequest && expected != null && !expected.equals(pending.subject())) {
			return Optional.empty();
		}
		PendingSignInState admitted = admit(result, signIn, pending);
		return Optional.of(silent ? this.steps.enterSilently(admitted, flow) : this.steps.enter(admitted, flow));
	}

	/**
	 * The provider's raw claims are personal data, so they are stored only if the
	 * application may be given them again: after a step, at a passkey sign-in, or by
	 * single sign-on.
	 */
	private AuthenticatedSignIn toStore(AuthenticatedSignIn signIn) {
		return (this.steps.isEmpty() && !this.validator.hasSingleSignOn()) ? signIn.withoutClaims() : signIn;
	}

	private PendingSignInState admit(SignInResult result, SignIn signIn, PendingSignInState pending) {
		Assert.state(
				this.steps.hasSecondFactor() || !(result instanceof SessionRequest request && request.factorRequired()),
				"The SignInHandler requires MFA, but auth.second-factor.mode is off");
		this.handlers.askPolicies(signIn, () -> this.validator.admit(pending));
		return this.handlers.prepare(signIn, pending, !this.steps.isEmpty());
	}

	private static void runIf(boolean due, Runnable action) {
		if (due) {
			action.run();
		}
	}

	private static SignInException reject(AuthenticationResult authentication, Provider provider,
			SignInException refusal) {
		if (provider instanceof DeferredCommitProvider deferred) {
			deferred.onRejected(authentication.pendingChanges());
		}
		return refusal;
	}

	/**
	 * What the handler chose.
	 *
	 * @param admitted null if the handler's own response ends the sign-in, with no step
	 */
	private record Decision(SignInResult result, @Nullable PendingSignInState admitted) {
	}

}
