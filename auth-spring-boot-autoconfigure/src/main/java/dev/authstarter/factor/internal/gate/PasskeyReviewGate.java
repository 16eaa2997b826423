package dev.authstarter.factor.internal.gate;

import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.FactorStore;
import dev.authstarter.factor.internal.Holder;
import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.factor.internal.passkey.Passkeys;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Finish;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.Candidate;
import dev.authstarter.signin.internal.completion.Gate;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.web.internal.security.StepUps;

/**
 * After a password reset, shows a person their passkeys. A thief who had the password may
 * have added one. So does a registration, since the address may have had another account.
 */
public final class PasskeyReviewGate implements Gate {

	private final FactorSettings settings;

	private final FactorStore store;

	private final FactorChanges changes;

	private final Passkeys passkeys;

	public PasskeyReviewGate(FactorSettings settings, FactorStore store, FactorChanges changes, Passkeys passkeys) {
		this.settings = settings;
		this.store = store;
		this.changes = changes;
		this.passkeys = passkeys;
	}

	@Override
	public String name() {
		return "passkey-review";
	}

	@Override
	public String route() {
		return StepUps.FACTOR_ROUTE;
	}

	@Override
	public boolean letsPass(Candidate candidate, ActiveFlow flow) {
		boolean reset = candidate.dues().containsKey(Finish.RESET);
		if (!reset && (!candidate.dues().containsKey(Finish.REGISTERED) || candidate.has(Candidate.REMEMBERED))) {
			return true;
		}
		FactorSet set = this.store.get(this.store.holderOf(candidate.draft()));
		// Whoever registers and has only skipped the second factor may remove none.
		return set.passkeys().isEmpty()
				|| (!reset && this.settings.on() && (set.isOn() || this.settings.requiredOf(candidate.draft()))
						&& !candidate.draft().assurance().hasSecondFactor());
	}

	@Override
	public Step serve(Candidate candidate, ActiveFlow flow) {
		Holder holder = this.store.holderOf(candidate.draft());
		String action = flow.posted() ? flow.field("action").orElse("") : "";
		if (action.equals("continue")) {
			return Step.pass(candidate);
		}
		if (!action.equals("passkey-remove")) {
			return Step.stay(candidate, page(holder));
		}
		try {
			flow.claim();
			// That passkey may have signed somebody in since the reset.
			this.passkeys
				.removal(holder, flow.field("id").orElse(""), this.settings.requiredOf(candidate.draft()),
						flow.locale())
				.ifPresent((removal) -> this.changes.endingOtherSessions(holder, candidate.draft(), removal));
			return Step.stay(candidate, page(holder).with("done", "auth.notice.passkey-removed"));
		}
		catch (SignInException ex) {
			return Step.stay(candidate, page(holder).error(ex));
		}
	}

	private Reply.View page(Holder holder) {
		return Reply.page("passkey-review")
			.with("passkeys", this.store.get(holder).passkeys().stream().map(Passkey::describe).toList());
	}

}
