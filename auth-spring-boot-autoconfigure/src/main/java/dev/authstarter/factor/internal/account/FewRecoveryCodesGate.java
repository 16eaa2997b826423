package dev.authstarter.factor.internal.account;

import java.time.Clock;
import java.util.Optional;

import dev.authstarter.factor.FactorChangedEvent;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.FactorStore;
import dev.authstarter.factor.internal.Holder;
import dev.authstarter.factor.internal.code.RecoveryCodes;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.Candidate;
import dev.authstarter.signin.internal.completion.Gate;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.web.internal.security.StepUps;

/**
 * Warns a person who has just spent one of their last recovery codes, and offers new
 * ones.
 */
public final class FewRecoveryCodesGate implements Gate {

	static final int FEW = 2;

	private static final String REPLACED = "recovery-codes-replaced";

	private final FactorSettings settings;

	private final FactorStore store;

	private final FactorChanges changes;

	private final Clock clock;

	public FewRecoveryCodesGate(FactorSettings settings, FactorStore store, FactorChanges changes, Clock clock) {
		this.settings = settings;
		this.store = store;
		this.changes = changes;
		this.clock = clock;
	}

	@Override
	public String name() {
		return "few-recovery-codes";
	}

	@Override
	public String route() {
		return StepUps.FACTOR_ROUTE;
	}

	/** A script that posts the forms expects no further page. */
	@Override
	public boolean letsPass(Candidate candidate, ActiveFlow flow) {
		Optional<String> typed = flow.field("code").filter(RecoveryCodes::looksLikeOne);
		if (typed.isEmpty() || !Requests.isNavigation(flow.request())) {
			return true;
		}
		FactorSet set = this.store.get(this.store.holderOf(candidate.draft()));
		return !RecoveryCodes.wasSpentBy(set, typed.get(), candidate.draft().id()) || set.recoveryCodesLeft() > FEW;
	}

	@Override
	public Step serve(Candidate candidate, ActiveFlow flow) {
		String action = flow.posted() ? flow.field("action").orElse("") : "";
		if (action.equals("continue")) {
			return Step.pass(candidate);
		}
		if (candidate.has(REPLACED)) {
			return Step.stay(candidate, Reply.page("recovery-codes"));
		}
		Holder holder = this.store.holderOf(candidate.draft());
		boolean recent = !this.settings.isStale(candidate, this.clock.instant());
		if (action.equals("recovery-new") && recent) {
			return replace(candidate, holder, flow);
		}
		return Step.stay(candidate,
				Reply.page("recovery-low")
					.with("codesLeft", this.store.get(holder).recoveryCodesLeft())
					.with("mayReplace", recent));
	}

	private Step replace(Candidate candidate, Holder holder, ActiveFlow flow) {
		flow.claim();
		RecoveryCodes codes = new RecoveryCodes();
		FactorSet.Recovery stored = codes.toStore(this.clock.instant().getEpochSecond());
		if (!this.store.change(holder, (set) -> (set.recovery() != null) ? set.withRecovery(stored) : set)) {
			// The second factor was turned off meanwhile.
			return Step.pass(candidate);
		}
		this.changes.announce(holder, FactorChangedEvent.Change.RECOVERY_CODES_REPLACED, flow.locale());
		return Step.stay(candidate.noting(REPLACED, ""),
				Reply.page("recovery-codes").with(ShownCodes.CODES, codes.toShow()));
	}

}
