package dev.authstarter.mfa.internal;

import dev.authstarter.factor.FactorChangedEvent.Change;
import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.FactorStep;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;

import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/**
 * Warns a user who has just used one of their last recovery codes, and offers new ones.
 * It comes first, since it reads the code from the request that passed MFA.
 */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class LowRecoveryCodesStep extends FactorStep {

	static final int THRESHOLD = 2;

	private static final String REPLACED = "recovery-codes-replaced";

	private final FactorSettings settings;

	private final FactorRepository factors;

	private final MfaService mfa;

	LowRecoveryCodesStep(FactorSettings settings, FactorRepository factors, MfaService mfa) {
		super("few-recovery-codes");
		this.settings = settings;
		this.factors = factors;
		this.mfa = mfa;
	}

	@Override
	public boolean isSatisfied(PendingSignInState pending, ActiveFlow flow) {
		String code = flow.field("code").orElse("");
		// A script that posts the forms expects no further page.
		if (!RecoveryCodes.isRecoveryCode(code) || !Requests.isNavigation(flow.request())) {
			return true;
		}
		FactorSet set = this.factors.get(pending.draft());
		return !RecoveryCodes.wasConsumedBy(set, code, pending.draft().id()) || set.recoveryCodesLeft() > THRESHOLD;
	}

	@Override
	public StepResult serve(PendingSignInState pending, ActiveFlow flow) {
		if (action(flow).equals("continue")) {
			return StepResult.proceed(pending);
		}
		if (pending.has(REPLACED)) {
			return StepResult.respond(pending, Reply.page("recovery-codes"));
		}
		boolean recent = this.settings.isRecent(pending);
		if (action(flow).equals("recovery-new") && recent) {
			return replace(pending, flow);
		}
		int left = this.factors.get(pending.draft()).recoveryCodesLeft();
		return StepResult.respond(pending,
				Reply.page("recovery-low").with("codesLeft", left).with("mayReplace", recent));
	}

	/** Issues no codes if MFA was turned off meanwhile. */
	private StepResult replace(PendingSignInState pending, ActiveFlow flow) {
		FactorOwner owner = this.factors.ownerOf(pending.draft());
		flow.preventDuplicateSubmit();
		return this.mfa
			.issueRecoveryCodes(owner, Change.RECOVERY_CODES_REPLACED, flow.locale(), (set) -> set.recovery() != null)
			.map((codes) -> StepResult.respond(pending.withAttribute(REPLACED, ""), codes.page()))
			.orElseGet(() -> StepResult.proceed(pending));
	}

}
