package dev.authstarter.mfa.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.web.internal.security.StepUpService;

/**
 * Shows the pages that {@link MfaPolicy} asks for. Every sign-in by a person passes here.
 */
public final class MfaStep implements BuiltInSignInStep {

	private final MfaPolicy policy;

	private final FactorRepository factors;

	private final SessionCodec codec;

	private final MfaChallenge challenge;

	private final MfaEnrollment setUp;

	private final Optional<RememberedBrowsers> browsers;

	private final Site site;

	public MfaStep(MfaPolicy policy, FactorRepository factors, SessionCodec codec, MfaChallenge challenge,
			MfaEnrollment setUp, Optional<RememberedBrowsers> browsers, Site site) {
		this.policy = policy;
		this.factors = factors;
		this.codec = codec;
		this.challenge = challenge;
		this.setUp = setUp;
		this.browsers = browsers;
		this.site = site;
	}

	@Override
	public String name() {
		return "second-factor";
	}

	@Override
	public String route() {
		return StepUpService.FACTOR_ROUTE;
	}

	@Override
	public Phase phase() {
		return Phase.SECOND_FACTOR;
	}

	@Override
	public boolean isSatisfied(PendingSignInState pending, ActiveFlow flow) {
		this.policy.recordReliance(pending.draft(), isStepUp(pending, flow));
		return nextRequirement(pending, flow).isEmpty() && ownerWithoutRecoveryCodes(pending).isEmpty();
	}

	private Optional<MfaPolicy.Requirement> nextRequirement(PendingSignInState pending, Flow flow) {
		return this.policy.nextRequirement(pending, isStepUp(pending, flow),
				(set) -> this.browsers.filter((all) -> all.isRemembered(set, flow.request())).isPresent());
	}

	/** The parameter is user input, but it can only ask for more. */
	private static boolean isStepUp(PendingSignInState pending, Flow flow) {
		return pending.options().replaces() != null
				|| List.of(flow.parameters().getOrDefault("acr_values", "").split(" ", -1)).contains(Assurance.MFA);
	}

	/** An old remembered sign-in is given none, since they would be a new way in. */
	private Optional<FactorOwner> ownerWithoutRecoveryCodes(PendingSignInState pending) {
		boolean passedNow = pending.attributes()
			.keySet()
			.stream()
			.anyMatch((note) -> note.startsWith(MfaPolicy.PASSED));
		return (passedNow || this.setUp.isRecent(pending)) ? this.policy.ownerWithoutRecoveryCodes(pending.draft())
				: Optional.empty();
	}

	@Override
	public StepResult serve(PendingSignInState pending, ActiveFlow flow) {
		if (MfaEnrollment.isShowingCodes(pending)) {
			return flow.posted() ? proceed(MfaEnrollment.afterCodes(pending), flow)
					: StepResult.respond(pending, Reply.page("recovery-codes"));
		}
		MfaPolicy.Requirement next = nextRequirement(pending, flow).orElse(null);
		if (next instanceof MfaPolicy.Enroll) {
			return this.setUp.serve(pending, next.holder(), flow);
		}
		if (next == null) {
			// Only the codes are left, or the factor was turned off meanwhile.
			return proceed(pending, flow);
		}
		return verify(pending, next.holder(), flow);
	}

	private StepResult verify(PendingSignInState pending, FactorOwner owner, ActiveFlow flow) {
		FactorSet set = this.factors.get(owner);
		// Found before a code is spent, so that no failure comes between that and the
		// pass.
		PendingSignInState assumed = forOwnSubjectOnly(pending, owner,
				MfaChallenge.verified(pending, owner, Assurance.ONE_TIME_CODE));
		boolean last = !MfaPolicy.lacksRecoveryCodes(set) && nextRequirement(assumed, flow).isEmpty()
				&& ownerWithoutRecoveryCodes(assumed).isEmpty();
		StepResult result = this.challenge.serve(pending, owner, set, flow);
		if (result.reply() != null) {
			return result;
		}
		PendingSignInState passed = forOwnSubjectOnly(pending, owner, result.pending());
		try {
			return last ? StepResult.proceed(passed) : proceed(passed, flow);
		}
		catch (StoreUnavailableException ex) {
			// The code is spent, so the next request must find the factor passed.
			return redirectToStep(passed, flow);
		}
	}

	/** Another account's factor says nothing about this session's subject. */
	private PendingSignInState forOwnSubjectOnly(PendingSignInState before, FactorOwner owner,
			PendingSignInState passed) {
		boolean another = !owner.subject().equals(before.subject()) && this.codec.hasStableSubject(before.draft());
		return another ? passed.with(before.draft()) : passed;
	}

	private StepResult proceed(PendingSignInState pending, ActiveFlow flow) {
		this.policy.recordReliance(pending.draft(), isStepUp(pending, flow));
		if (nextRequirement(pending, flow).isPresent()) {
			return redirectToStep(pending, flow);
		}
		return ownerWithoutRecoveryCodes(pending).map((owner) -> this.setUp.issueRecoveryCodes(pending, owner, flow))
			.orElseGet(() -> StepResult.proceed(pending));
	}

	private StepResult redirectToStep(PendingSignInState pending, ActiveFlow flow) {
		return StepResult.respond(pending, new Reply.Redirect(flow.state().stepUrl(this.site).orElseThrow()));
	}

}
