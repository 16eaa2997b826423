package dev.authstarter.factor.internal.gate;

import java.util.List;
import java.util.Optional;

import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorStore;
import dev.authstarter.factor.internal.Holder;
import dev.authstarter.factor.internal.SecondFactorPolicy;
import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.Candidate;
import dev.authstarter.signin.internal.completion.Gate;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.web.internal.security.StepUps;

/**
 * Shows the pages that {@link SecondFactorPolicy} asks for. Every sign-in by a person
 * passes here.
 */
public final class SecondFactorGate implements Gate {

	private final SecondFactorPolicy policy;

	private final FactorStore store;

	private final SessionCodec codec;

	private final FactorCheck check;

	private final FactorSetUp setUp;

	private final Optional<RememberedBrowsers> browsers;

	private final Site site;

	public SecondFactorGate(SecondFactorPolicy policy, FactorStore store, SessionCodec codec, FactorCheck check,
			FactorSetUp setUp, Optional<RememberedBrowsers> browsers, Site site) {
		this.policy = policy;
		this.store = store;
		this.codec = codec;
		this.check = check;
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
		return StepUps.FACTOR_ROUTE;
	}

	@Override
	public boolean guards() {
		return true;
	}

	@Override
	public boolean asksForSecondFactor() {
		return true;
	}

	@Override
	public boolean letsPass(Candidate candidate, ActiveFlow flow) {
		this.policy.noteReliance(candidate.draft(), isStepUp(candidate, flow));
		return nextStep(candidate, flow).isEmpty() && lackingRecoveryCodes(candidate).isEmpty();
	}

	private Optional<SecondFactorPolicy.Step> nextStep(Candidate candidate, Flow flow) {
		return this.policy.nextStep(candidate, isStepUp(candidate, flow),
				(set) -> this.browsers.filter((all) -> all.remembers(set, flow.request())).isPresent());
	}

	/** The parameter is user input, but it can only ask for more. */
	private static boolean isStepUp(Candidate candidate, Flow flow) {
		return candidate.terms().replaces() != null
				|| List.of(flow.parameters().getOrDefault("acr_values", "").split(" ", -1)).contains(Assurance.MFA);
	}

	/** An old remembered sign-in is given none, since they would be a new way in. */
	private Optional<Holder> lackingRecoveryCodes(Candidate candidate) {
		boolean passedNow = candidate.notes()
			.keySet()
			.stream()
			.anyMatch((note) -> note.startsWith(SecondFactorPolicy.PASSED));
		return (passedNow || this.setUp.isRecent(candidate)) ? this.policy.lackingRecoveryCodes(candidate.draft())
				: Optional.empty();
	}

	@Override
	public Step serve(Candidate candidate, ActiveFlow flow) {
		if (FactorSetUp.isShowingCodes(candidate)) {
			return flow.posted() ? onward(FactorSetUp.afterCodes(candidate), flow)
					: Step.stay(candidate, Reply.page("recovery-codes"));
		}
		SecondFactorPolicy.Step next = nextStep(candidate, flow).orElse(null);
		if (next instanceof SecondFactorPolicy.SetUp) {
			return this.setUp.serve(candidate, next.holder(), flow);
		}
		if (next == null) {
			// Only the codes are left, or the factor was turned off meanwhile.
			return onward(candidate, flow);
		}
		return verify(candidate, next.holder(), flow);
	}

	private Step verify(Candidate candidate, Holder holder, ActiveFlow flow) {
		FactorSet set = this.store.get(holder);
		// Found before a code is spent, so that no failure comes between that and the
		// pass.
		Candidate assumed = forOwnSubjectOnly(candidate, holder,
				FactorCheck.passed(candidate, holder, Assurance.ONE_TIME_CODE));
		boolean last = !SecondFactorPolicy.lacksRecoveryCodes(set) && nextStep(assumed, flow).isEmpty()
				&& lackingRecoveryCodes(assumed).isEmpty();
		Step step = this.check.serve(candidate, holder, set, flow);
		if (step.reply() != null) {
			return step;
		}
		Candidate passed = forOwnSubjectOnly(candidate, holder, step.candidate());
		try {
			return last ? Step.pass(passed) : onward(passed, flow);
		}
		catch (StoreUnavailableException ex) {
			// The code is spent, so the next request must find the factor passed.
			return askAgain(passed, flow);
		}
	}

	/** Another account's factor says nothing about this session's subject. */
	private Candidate forOwnSubjectOnly(Candidate before, Holder holder, Candidate passed) {
		boolean another = !holder.subject().equals(before.subject()) && this.codec.hasLastingSubject(before.draft());
		return another ? passed.with(before.draft()) : passed;
	}

	private Step onward(Candidate candidate, ActiveFlow flow) {
		this.policy.noteReliance(candidate.draft(), isStepUp(candidate, flow));
		if (nextStep(candidate, flow).isPresent()) {
			return askAgain(candidate, flow);
		}
		return lackingRecoveryCodes(candidate).map((holder) -> this.setUp.issueRecoveryCodes(candidate, holder, flow))
			.orElseGet(() -> Step.pass(candidate));
	}

	private Step askAgain(Candidate candidate, ActiveFlow flow) {
		return Step.stay(candidate, new Reply.Redirect(flow.state().gateUrl(this.site).orElseThrow()));
	}

}
