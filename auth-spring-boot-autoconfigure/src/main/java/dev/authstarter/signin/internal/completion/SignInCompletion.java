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
import dev.authstarter.session.internal.row.SessionIssuer;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.internal.Admission;
import dev.authstarter.signin.internal.Creditor;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ExplainedException;
import dev.authstarter.signin.internal.Finish;
import dev.authstarter.signin.internal.KeptIdentity;
import dev.authstarter.signin.internal.LabelledProvider;
import dev.authstarter.signin.internal.Rejection;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.ClientFlows;
import dev.authstarter.signin.internal.flow.Turn;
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

	private final IdentityRules rules;

	private final ApplicationHandlers handlers;

	private final Gates gates;

	private final Admissions admissions;

	private final SessionDelivery delivery;

	private final SessionIssuer issuer;

	private final SessionCodec codec;

	public SignInCompletion(IdentityRules rules, ApplicationHandlers handlers, Gates gates, Admissions admissions,
			SessionDelivery delivery, SessionIssuer issuer, SessionCodec codec) {
		this.rules = rules;
		this.handlers = handlers;
		this.gates = gates;
		this.admissions = admissions;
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

	public Gates.Progress complete(Finish finish, Provider provider, ActiveFlow flow) {
		Finish.Recalled recalled = finish.recalled();
		boolean waits = this.gates.guard();
		if (!waits) {
			collect(finish, provider);
		}
		SignIn signIn = (recalled != null) ? recalled(finish.identity(), recalled, flow)
				: proven(finish.identity(), provider, flow);
		SignInResult result = this.handlers.handle(signIn);
		if (result instanceof Rejection rejection) {
			refused(finish, provider);
			throw new ExplainedException(ErrorCodes.REJECTED, rejection.reason());
		}
		if (result instanceof Admission || this.gates.askForSecondFactor()) {
			Candidate candidate = candidate(result, signIn, finish, provider, flow);
			// Onboarding, or a choice of organisation, names no account yet.
			if (result instanceof Admission && !isIntermediateStepOf(candidate.draft(), flow)) {
				flow.requireExpectedAccount(candidate.subject(), signIn.identity());
			}
			if (result instanceof Admission || !this.gates.guardsLetPass(candidate, flow)) {
				return this.gates.enter(prepared(signIn, candidate), flow);
			}
		}
		if (waits) {
			collect(finish, provider);
		}
		this.admissions.trust(finish.provenAddress().stream().toList(), flow);
		return new Gates.Progress((Reply) result, true);
	}

	/**
	 * Takes an earlier sign-in the same way. Empty if it no longer counts, or if it gives
	 * another subject than the client asked for.
	 * @param silent whether to throw {@link PageRequiredException} in place of any page
	 */
	public Optional<Gates.Progress> recall(Recollection earlier, boolean silent, ActiveFlow flow) {
		if (!this.admissions.isStillVouchedFor(earlier)) {
			return Optional.empty();
		}
		SignIn signIn = new AuthenticatedSignIn(this.rules.applyAgain(earlier.identity().toIdentity()),
				flow.parameters(), Optional.ofNullable(earlier.identity().tenant()), flow.clientId(), flow.request(),
				Optional.empty(), Optional.empty(), true);
		SignInResult result = this.handlers.handle(signIn);
		if (result instanceof Rejection rejection) {
			throw new ExplainedException(ErrorCodes.REJECTED, rejection.reason());
		}
		if (result instanceof Admission admission) {
			String wanted = flow.state().asked(ClientFlows.SUBJECT);
			return Optional.of(candidate(admission, signIn, earlier, flow))
				.filter((candidate) -> wanted == null || wanted.equals(candidate.subject()))
				.map((candidate) -> prepared(signIn, candidate))
				.map((candidate) -> silent ? this.gates.passSilently(candidate, flow)
						: this.gates.enter(candidate, flow));
		}
		if (silent) {
			throw new PageRequiredException(PageRequiredException.INTERACTION_REQUIRED);
		}
		if (this.gates.askForSecondFactor()) {
			Candidate candidate = candidate(result, signIn, earlier, flow);
			if (!this.gates.guardsLetPass(candidate, flow)) {
				return Optional.of(this.gates.enter(prepared(signIn, candidate), flow));
			}
		}
		return Optional.of(new Gates.Progress((Reply) result, true));
	}

	private boolean isIntermediateStepOf(SessionRow draft, ActiveFlow flow) {
		return flow.state().reauthentication() != null && this.codec.isConfined(draft)
				&& !this.codec.hasLastingSubject(draft) && this.delivery.isIdentityOfCurrentSession(draft, flow);
	}

	private Candidate prepared(SignIn signIn, Candidate candidate) {
		return this.handlers.prepare(signIn, candidate, !this.gates.isEmpty());
	}

	private static void collect(Finish finish, Provider provider) {
		if (provider instanceof Creditor creditor) {
			creditor.collect(finish.dues());
		}
	}

	private static void refused(Finish finish, Provider provider) {
		if (provider instanceof Creditor creditor) {
			creditor.refused(finish.dues());
		}
	}

	private SignIn proven(Identity claimed, Provider provider, ActiveFlow flow) {
		Turn turn = flow.state().turn();
		Optional<Session<?>> startedBy = this.delivery.startedBy(flow);
		if (startedBy.isEmpty() && this.delivery.hasLostItsSession(flow)) {
			throw new SignInException(ErrorCodes.LINKING_SESSION_ENDED,
					"The session that asked to add a sign-in method has ended");
		}
		return new AuthenticatedSignIn(this.rules.apply(claimed, provider, turn.domains()), flow.parameters(),
				Optional.ofNullable(turn.tenant()), flow.clientId(), flow.request(), startedBy, Optional.empty(),
				false);
	}

	private SignIn recalled(Identity kept, Finish.Recalled recalled, ActiveFlow flow) {
		return new AuthenticatedSignIn(this.rules.applyAgain(kept), flow.parameters(),
				Optional.ofNullable(recalled.tenant()), flow.clientId(), flow.request(), Optional.empty(),
				Optional.ofNullable(recalled.passkeySubject()), false);
	}

	private Candidate candidate(SignInResult result, SignIn signIn, Finish finish, Provider provider, ActiveFlow flow) {
		Candidate candidate = candidate(result, signIn, provider.name(), flow);
		SessionRow draft = candidate.draft();
		if (result instanceof Admission
				&& signIn.passkeySubject().filter((owner) -> !owner.equals(draft.subject())).isPresent()) {
			refused(finish, provider);
			throw new SignInException(ErrorCodes.INVALID_PASSKEY,
					"The handler gave another subject than the passkey's");
		}
		List<String> amr = (finish.amr().isEmpty() && provider instanceof LabelledProvider)
				? List.of(Assurance.FEDERATED) : finish.amr();
		Assurance assurance = new Assurance(Math.max(1, draft.createdAt() - finish.age().toSeconds()), amr);
		// A passkey has passed its subject's factor, and so has a session that may link.
		Candidate proven = new Candidate(draft.with(assurance), candidate.terms(), finish.dues(),
				finish.provenAddress().stream().toList(), candidate.notes());
		return signIn.passkeySubject()
			.or(() -> signIn.startedBy()
				.filter((session) -> session.amr().contains(Assurance.MFA))
				.map(Session::subject))
			.map((subject) -> proven.noting(Candidate.FACTOR_PASSED_FOR + subject, ""))
			.orElse(proven);
	}

	private Candidate candidate(SignInResult result, SignIn signIn, Recollection earlier, ActiveFlow flow) {
		Candidate candidate = candidate(result, signIn, earlier.provider(), flow).withDues(earlier.dues())
			.noting(Candidate.REMEMBERED, earlier.key())
			.noting(Candidate.FROM_SESSION, Objects.toString(earlier.sessionId(), ""));
		SessionRow draft = candidate.draft();
		Assurance assurance = earlier.assuranceFor(draft.subject());
		for (Map.Entry<String, Assurance> passed : earlier.factors().entrySet()) {
			if (passed.getValue().hasSecondFactor()) {
				candidate = candidate.noting(Candidate.FACTOR_PASSED_FOR + passed.getKey(), "");
				// A record with no subject stands for the person, whose factor this is.
				assurance = this.codec.hasLastingSubject(draft) ? assurance : passed.getValue();
			}
		}
		return candidate.with(draft.with(draft.source().with(assurance).withBrowser(earlier.browser())));
	}

	/** What the handler has decided, before anything is known of the proof. */
	private Candidate candidate(SignInResult result, SignIn signIn, String provider, ActiveFlow flow) {
		boolean factorRequired = result instanceof Admission admission && admission.factorRequired();
		Assert.state(this.gates.askForSecondFactor() || !factorRequired,
				"The SignInHandler requires a second factor, but auth.second-factor.mode is off");
		String identity = (this.gates.isEmpty() && !this.admissions.keepsIdentity(flow)) ? null
				: Json.write(KeptIdentity.of(signIn.identity(), signIn.tenant().orElse(null), factorRequired));
		SessionRow.Source source = new SessionRow.Source(provider, flow.clientId().orElse(null),
				Requests.userAgent(flow.request()))
			.withIdentity(identity)
			.withEmail(signIn.identity().email().orElse(""));
		if (result instanceof Admission admission) {
			return new Candidate(
					this.issuer.draft(admission.record(), admission.subject(), admission.ttl(),
							SessionRow.Delivery.TOKEN, source),
					new Candidate.Terms(admission.ttl(), admission.refreshTtl(), admission.target(),
							admission.delivery(), null),
					Map.of(), List.of(), Map.of(Candidate.OWN_PROOF, ""));
		}
		// The type is none that a codec knows, so this row could never be a session.
		SessionRow row = this.issuer.draft(new IdentitySession(provider, Bytes.randomText(16), null, null), null, null,
				SessionRow.Delivery.TOKEN, source);
		return new Candidate(
				row.renewed(new SessionCodec.Encoded("", "{}", row.subject()), row.createdAt(), row.expiresAt()),
				Candidate.Terms.DEFAULT, Map.of(), List.of(), Map.of(Candidate.OWN_PROOF, "", Candidate.RESPONSE, ""));
	}

	/** What the handler makes of a machine, which has no flow and meets no gate. */
	public SignInResult decide(Identity identity, Map<String, String> parameters, String clientId,
			HttpServletRequest request) {
		SignInResult result = this.handlers.handle(new AuthenticatedSignIn(identity, parameters, Optional.empty(),
				Optional.of(clientId), request, Optional.empty(), Optional.empty(), false));
		return (result instanceof Admission admission && admission.factorRequired())
				? new Rejection("A machine cannot pass a second factor") : result;
	}

	public void announce(SessionRow machine) {
		this.admissions.announce(machine);
	}

}
