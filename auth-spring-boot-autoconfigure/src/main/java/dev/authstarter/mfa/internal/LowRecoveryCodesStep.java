package dev.authstarter.mfa.internal;

import java.time.Clock;
import java.util.Optional;

import dev.authstarter.factor.FactorChangedEvent;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.web.internal.security.StepUpService;

/**
 * Warns a person who has just spent one of their last recovery codes, and offers new
 * ones.
 */
public final class LowRecoveryCodesStep implements BuiltInSignInStep {

	public static final int THRESHOLD = 2;

	private static final String REPLACED = "recovery-codes-replaced";

	private final FactorSettings settings;

	private final FactorRepository factors;

	private final FactorChanges changes;

	private final Clock clock;

	public LowRecoveryCodesStep(FactorSettings settings, FactorRepository factors, FactorChanges changes, Clock clock) {
		this.settings = settings;
		this.factors = factors;
		this.changes = changes;
		this.clock = clock;
	}

	@Override
	public String name() {
		return "few-recovery-codes";
	}

	@Override
	public String route() {
		return StepUpService.FACTOR_ROUTE;
	}

	/** A script that posts the forms expects no further page. */
	@Override
	public boolean isSatisfied(PendingSignInState pending, ActiveFlow flow) {
		Optional<String> typed = flow.field("code").filter(RecoveryCodes::isRecoveryCode);
		if (typed.isEmpty() || !Requests.isNavigation(flow.request())) {
			return true;
		}
		FactorSet set = this.factors.get(this.factors.ownerOf(pending.draft()));
		return !RecoveryCodes.wasConsumedBy(set, typed.get(), pending.draft().id())
				|| set.recoveryCodesLeft() > THRESHOLD;
	}

	@Override
	public StepResult serve(PendingSignInState pending, ActiveFlow flow) {
		String action = flow.posted() ? flow.field("action").orElse("") : "";
		if (action.equals("continue")) {
			return StepResult.proceed(pending);
		}
		if (pending.has(REPLACED)) {
			return StepResult.respond(pending, Reply.page("recovery-codes"));
		}
		FactorOwner owner = this.factors.ownerOf(pending.draft());
		boolean recent = !this.settings.isStale(pending, this.clock.instant());
		if (action.equals("recovery-new") && recent) {
			return replace(pending, owner, flow);
		}
		return StepResult.respond(pending,
				Reply.page("recovery-low")
					.with("codesLeft", this.factors.get(owner).recoveryCodesLeft())
					.with("mayReplace", recent));
	}

	private StepResult replace(PendingSignInState pending, FactorOwner owner, ActiveFlow flow) {
		flow.preventDuplicateSubmit();
		RecoveryCodes codes = new RecoveryCodes();
		FactorSet.Recovery stored = codes.hashed(this.clock.instant().getEpochSecond());
		if (!this.factors.update(owner, (set) -> (set.recovery() != null) ? set.withRecovery(stored) : set)) {
			// The second factor was turned off meanwhile.
			return StepResult.proceed(pending);
		}
		this.changes.publish(owner, FactorChangedEvent.Change.RECOVERY_CODES_REPLACED, flow.locale());
		return StepResult.respond(pending.withAttribute(REPLACED, ""),
				Reply.page("recovery-codes").with(RecoveryCodesDisplay.CODES, codes.plainText()));
	}

}
