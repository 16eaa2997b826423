package dev.authstarter.signin.internal.completion;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.session.Session;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.DeferredCommitProvider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Rejection;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.signin.internal.SignInRejectedException;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.flow.ProviderState;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.util.Assert;

/**
 * The one way from an identity to a session: the rules, the application's handler, the
 * gates, delivery.
 */
public final class SignInCompletion {

	/** What an application with no handler of its own gets. */
	public static final SignInHandler DEFAULT_HANDLER = (signIn) -> {
		Identity identity = signIn.identity();
		return SignInResult.session(new IdentitySession(identity.provider(), identity.subject(),
				identity.email().orElse(null), identity.name().orElse(null)));
	};

	private final IdentitySanitizer sanitizer;

	private final ApplicationHandlers handlers;

	private final SignInStepChain steps;

	private final SignInFinalizer finalizer;

	private final SessionDelivery delivery;

	private final SessionIssuer issuer;

	private final SessionCodec codec;

	public SignInCompletion(IdentitySanitizer sanitizer, ApplicationHandlers handlers, SignInStepChain steps,
			SignInFinalizer finalizer, SessionDelivery delivery, SessionIssuer issuer, SessionCodec codec) {
		this.sanitizer = sanitizer;
		this.handlers = handlers;
		this.steps = steps;
		this.finalizer = finalizer;
		this.delivery = delivery;
		this.issuer = issuer;
		this.codec = codec;
	}

	/**
	 * Only a handler of the application's own can link a sign-in method to an account.
	 */
	public boolean canLink() {
		return !this.handlers.isDefaultHandler();
	}

	public SignInStepChain.Progress complete(AuthenticationResult authentication, Provider provider, ActiveFlow flow) {
		AuthenticationResult.StoredOrigin origin = authentication.storedOrigin();
		boolean waits = this.steps.guard();
		if (!waits) {
			collect(authentication, provider);
		}
		SignIn signIn = (origin != null) ? recalled(authentication.identity(), origin, flow)
				: proven(authentication.identity(), provider, flow);
		SignInResult result = this.handlers.handle(signIn);
		if (result instanceof Rejection rejection) {
			refused(authentication, provider);
			throw new SignInRejectedException(ErrorCodes.REJECTED, rejection.reason());
		}
		if (result instanceof SessionRequest || this.steps.askForSecondFactor()) {
			PendingSignInState pending = candidate(result, signIn, authentication, provider, flow);
			// Onboarding, or a choice of organisation, names no account yet.
			if (result instanceof SessionRequest && !isIntermediateStepOf(pending.draft(), flow)) {
				flow.requireExpectedAccount(pending.subject(), signIn.identity());
			}
			if (result instanceof SessionRequest || !this.steps.guardsLetPass(pending, flow)) {
				return this.steps.enter(prepared(signIn, pending), flow);
			}
		}
		if (waits) {
			collect(authentication, provider);
		}
		this.finalizer.trust(authentication.provenAddress().stream().toList(), flow);
		return new SignInStepChain.Progress((Reply) result, true);
	}

	/**
	 * Takes an earlier sign-in the same way. Empty if it no longer counts, or if it gives
	 * another subject than the client asked for.
	 * @param silent whether to throw {@link PageRequiredException} in place of any page
	 */
	public Optional<SignInStepChain.Progress> completeFromPrevious(PreviousAuthentication earlier, boolean silent,
			ActiveFlow flow) {
		if (!this.finalizer.isStillVouchedFor(earlier)) {
			return Optional.empty();
		}
		SignIn signIn = new AuthenticatedSignIn(this.sanitizer.applyAgain(earlier.identity().toIdentity()),
				flow.parameters(), Optional.ofNullable(earlier.identity().tenant()), flow.clientId(), flow.request(),
				Optional.empty(), Optional.empty(), true);
		SignInResult result = this.handlers.handle(signIn);
		if (result instanceof Rejection rejection) {
			throw new SignInRejectedException(ErrorCodes.REJECTED, rejection.reason());
		}
		if (result instanceof SessionRequest sessionRequest) {
			String wanted = flow.state().clientParameter(ClientFlowHandler.SUBJECT);
			return Optional.of(candidate(sessionRequest, signIn, earlier, flow))
				.filter((pending) -> wanted == null || wanted.equals(pending.subject()))
				.map((pending) -> prepared(signIn, pending))
				.map((pending) -> silent ? this.steps.passSilently(pending, flow) : this.steps.enter(pending, flow));
		}
		if (silent) {
			throw new PageRequiredException(PageRequiredException.INTERACTION_REQUIRED);
		}
		if (this.steps.askForSecondFactor()) {
			PendingSignInState pending = candidate(result, signIn, earlier, flow);
			if (!this.steps.guardsLetPass(pending, flow)) {
				return Optional.of(this.steps.enter(prepared(signIn, pending), flow));
			}
		}
		return Optional.of(new SignInStepChain.Progress((Reply) result, true));
	}

	private boolean isIntermediateStepOf(SessionRow draft, ActiveFlow flow) {
		return flow.state().reauthentication() != null && this.codec.isPathRestricted(draft)
				&& !this.codec.hasStableSubject(draft) && this.delivery.isIdentityOfCurrentSession(draft, flow);
	}

	private PendingSignInState prepared(SignIn signIn, PendingSignInState pending) {
		return this.handlers.prepare(signIn, pending, !this.steps.isEmpty());
	}

	private static void collect(AuthenticationResult authentication, Provider provider) {
		if (provider instanceof DeferredCommitProvider deferredCommitProvider) {
			deferredCommitProvider.commit(authentication.pendingChanges());
		}
	}

	private static void refused(AuthenticationResult authentication, Provider provider) {
		if (provider instanceof DeferredCommitProvider deferredCommitProvider) {
			deferredCommitProvider.onRejected(authentication.pendingChanges());
		}
	}

	private SignIn proven(Identity claimed, Provider provider, ActiveFlow flow) {
		ProviderState providerState = flow.state().providerState();
		Optional<Session<?>> startedBy = this.delivery.startedBy(flow);
		if (startedBy.isEmpty() && this.delivery.hasLostItsSession(flow)) {
			throw new SignInException(ErrorCodes.LINKING_SESSION_ENDED,
					"The session that asked to add a sign-in method has ended");
		}
		return new AuthenticatedSignIn(this.sanitizer.apply(claimed, provider, providerState.domains()),
				flow.parameters(), Optional.ofNullable(providerState.tenant()), flow.clientId(), flow.request(),
				startedBy, Optional.empty(), false);
	}

	private SignIn recalled(Identity kept, AuthenticationResult.StoredOrigin origin, ActiveFlow flow) {
		return new AuthenticatedSignIn(this.sanitizer.applyAgain(kept), flow.parameters(),
				Optional.ofNullable(origin.tenant()), flow.clientId(), flow.request(), Optional.empty(),
				Optional.ofNullable(origin.passkeySubject()), false);
	}

	private PendingSignInState candidate(SignInResult result, SignIn signIn, AuthenticationResult authentication,
			Provider provider, ActiveFlow flow) {
		PendingSignInState pending = candidate(result, signIn, provider.name(), flow);
		SessionRow draft = pending.draft();
		if (result instanceof SessionRequest
				&& signIn.passkeySubject().filter((owner) -> !owner.equals(draft.subject())).isPresent()) {
			refused(authentication, provider);
			throw new SignInException(ErrorCodes.INVALID_PASSKEY,
					"The handler gave another subject than the passkey's");
		}
		List<String> amr = (authentication.amr().isEmpty() && provider instanceof ConfiguredProvider)
				? List.of(Assurance.FEDERATED) : authentication.amr();
		Assurance assurance = new Assurance(Math.max(1, draft.createdAt() - authentication.age().toSeconds()), amr);
		// A passkey has passed its subject's factor, and so has a session that may link.
		PendingSignInState proven = new PendingSignInState(draft.with(assurance), pending.options(),
				authentication.pendingChanges(), authentication.provenAddress().stream().toList(),
				pending.attributes());
		return signIn.passkeySubject()
			.or(() -> signIn.startedBy()
				.filter((session) -> session.amr().contains(Assurance.MFA))
				.map(Session::subject))
			.map((subject) -> proven.withAttribute(PendingSignInState.FACTOR_PASSED_FOR + subject, ""))
			.orElse(proven);
	}

	private PendingSignInState candidate(SignInResult result, SignIn signIn, PreviousAuthentication earlier,
			ActiveFlow flow) {
		PendingSignInState pending = candidate(result, signIn, earlier.provider(), flow)
			.withPendingChanges(earlier.pendingChanges())
			.withAttribute(PendingSignInState.REMEMBERED, earlier.key())
			.withAttribute(PendingSignInState.FROM_SESSION, Objects.toString(earlier.sessionId(), ""));
		SessionRow draft = pending.draft();
		Assurance assurance = earlier.assuranceFor(draft.subject());
		for (Map.Entry<String, Assurance> passed : earlier.factors().entrySet()) {
			if (passed.getValue().hasSecondFactor()) {
				pending = pending.withAttribute(PendingSignInState.FACTOR_PASSED_FOR + passed.getKey(), "");
				// A record with no subject stands for the person, whose factor this is.
				assurance = this.codec.hasStableSubject(draft) ? assurance : passed.getValue();
			}
		}
		return pending.with(draft.with(draft.source().with(assurance).withBrowser(earlier.browser())));
	}

	/** What the handler has decided, before anything is known of the proof. */
	private PendingSignInState candidate(SignInResult result, SignIn signIn, String provider, ActiveFlow flow) {
		boolean factorRequired = result instanceof SessionRequest sessionRequest && sessionRequest.factorRequired();
		Assert.state(this.steps.askForSecondFactor() || !factorRequired,
				"The SignInHandler requires a second factor, but auth.second-factor.mode is off");
		String identity = (this.steps.isEmpty() && !this.finalizer.keepsIdentity(flow)) ? null
				: Json.write(StoredIdentity.of(signIn.identity(), signIn.tenant().orElse(null), factorRequired));
		SessionRow.Source source = new SessionRow.Source(provider, flow.clientId().orElse(null),
				Requests.userAgent(flow.request()))
			.withIdentity(identity)
			.withEmail(signIn.identity().email().orElse(""));
		if (result instanceof SessionRequest sessionRequest) {
			return new PendingSignInState(
					this.issuer.draft(sessionRequest.record(), sessionRequest.subject(), sessionRequest.ttl(),
							SessionRow.Delivery.TOKEN, source),
					new PendingSignInState.SessionOptions(sessionRequest.ttl(), sessionRequest.refreshTtl(),
							sessionRequest.target(), sessionRequest.delivery(), null),
					Map.of(), List.of(), Map.of(PendingSignInState.FIRST_FACTOR_VERIFIED, ""));
		}
		// The type is none that a codec knows, so this row could never be a session.
		SessionRow row = this.issuer.draft(new IdentitySession(provider, Bytes.randomText(16), null, null), null, null,
				SessionRow.Delivery.TOKEN, source);
		return new PendingSignInState(
				row.renewed(new SessionCodec.Encoded("", "{}", row.subject()), row.createdAt(), row.expiresAt()),
				PendingSignInState.SessionOptions.DEFAULT, Map.of(), List.of(),
				Map.of(PendingSignInState.FIRST_FACTOR_VERIFIED, "", PendingSignInState.RESPONSE, ""));
	}

	/** What the handler makes of a machine, which has no flow and meets no gate. */
	public SignInResult decideForMachine(Identity identity, Map<String, String> parameters, String clientId,
			HttpServletRequest request) {
		SignInResult result = this.handlers.handle(new AuthenticatedSignIn(identity, parameters, Optional.empty(),
				Optional.of(clientId), request, Optional.empty(), Optional.empty(), false));
		return (result instanceof SessionRequest sessionRequest && sessionRequest.factorRequired())
				? new Rejection("A machine cannot pass a second factor") : result;
	}

	public void publishSignedIn(SessionRow machine) {
		this.finalizer.announce(machine);
	}

}
