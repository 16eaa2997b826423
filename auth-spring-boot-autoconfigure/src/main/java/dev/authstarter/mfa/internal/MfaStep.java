package dev.authstarter.mfa.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.FactorStep;
import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.store.StoreUnavailableException;

/** Enforces {@link MfaPolicy} on every sign-in of a user. */
final class MfaStep extends FactorStep {

	private final MfaPolicy policy;

	private final FactorSettings settings;

	private final FactorRepository factors;

	private final MfaChallenge challenge;

	private final MfaEnrollment enrollment;

	private final Site site;

	MfaStep(MfaPolicy policy, FactorSettings settings, FactorRepository factors, MfaChallenge challenge,
			MfaEnrollment enrollment, Site site) {
		super("second-factor");
		this.policy = policy;
		this.settings = settings;
		this.factors = factors;
		this.challenge = challenge;
		this.enrollment = enrollment;
		this.site = site;
	}

	@Override
	public Phase phase() {
		return Phase.SECOND_FACTOR;
	}

	@Override
	public boolean isSatisfied(PendingSignInState pending, ActiveFlow flow) {
		this.policy.recordReliance(pending.draft(), isStepUp(pending, flow));
		return isComplete(pending, flow);
	}

	private boolean isComplete(PendingSignInState pending, Flow flow) {
		return nextRequirement(pending, flow).isEmpty() && ownerWithoutRecoveryCodes(pending).isEmpty();
	}

	private Optional<MfaPolicy.Requirement> nextRequirement(PendingSignInState pending, Flow flow) {
		return this.policy.nextRequirement(pending, isStepUp(pending, flow),
				(set) -> this.challenge.isRememberedBrowser(set, flow));
	}

	/** {@code acr_values} is user input, but can only make the requirement stricter. */
	private static boolean isStepUp(PendingSignInState pending, Flow flow) {
		return pending.options().replaces() != null
				|| List.of(flow.parameters().getOrDefault("acr_values", "").split(" ", -1)).contains(Assurance.MFA);
	}

	/** An old SSO session gets no recovery codes, since they would be a new way in. */
	private Optional<FactorOwner> ownerWithoutRecoveryCodes(PendingSignInState pending) {
		boolean verifiedNow = pending.attributes()
			.keySet()
			.stream()
			.anyMatch((key) -> key.startsWith(MfaPolicy.VERIFIED));
		return (verifiedNow || this.settings.isRecent(pending)) ? this.policy.ownerWithoutRecoveryCodes(pending.draft())
				: Optional.empty();
	}

	@Override
	public StepResult serve(PendingSignInState pending, ActiveFlow flow) {
		if (MfaEnrollment.isShowingCodes(pending)) {
			return flow.posted() ? proceed(MfaEnrollment.afterCodes(pending), flow)
					: StepResult.respond(pending, Reply.page("recovery-codes"));
		}
		MfaPolicy.Requirement next = nextRequirement(pending, flow).orElse(null);
		if (next == null) {
			// Only recovery codes are left to issue, or MFA was turned off meanwhile.
			return proceed(pending, flow);
		}
		return next.enroll() ? this.enrollment.serve(pending, next.owner(), flow) : verify(pending, next.owner(), flow);
	}

	private StepResult verify(PendingSignInState pending, FactorOwner owner, ActiveFlow flow) {
		FactorSet set = this.factors.get(owner);
		// Read before a code is consumed, so that no store failure can waste the code.
		boolean last = !set.lacksRecoveryCodes()
				&& isComplete(this.policy.verified(pending, owner, Assurance.ONE_TIME_CODE), flow);
		return this.challenge.serve(pending, owner, set, flow, (amr) -> {
			PendingSignInState verified = this.policy.verified(pending, owner, amr);
			try {
				return last ? StepResult.proceed(verified) : proceed(verified, flow);
			}
			catch (StoreUnavailableException ex) {
				// The code is consumed, so the next request must find the factor
				// verified.
				return redirectToStep(verified, flow);
			}
		});
	}

	private StepResult proceed(PendingSignInState pending, ActiveFlow flow) {
		this.policy.recordReliance(pending.draft(), isStepUp(pending, flow));
		if (nextRequirement(pending, flow).isPresent()) {
			return redirectToStep(pending, flow);
		}
		return ownerWithoutRecoveryCodes(pending)
			.flatMap((owner) -> this.enrollment.issueRecoveryCodes(pending, owner, flow))
			.orElseGet(() -> StepResult.proceed(pending));
	}

	private StepResult redirectToStep(PendingSignInState pending, ActiveFlow flow) {
		return StepResult.respond(pending, new Reply.Redirect(flow.state().stepUrl(this.site).orElseThrow()));
	}

}
