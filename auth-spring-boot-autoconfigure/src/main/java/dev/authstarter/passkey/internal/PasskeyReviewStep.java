package dev.authstarter.passkey.internal;

import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.FactorStep;
import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;

import org.springframework.core.annotation.Order;

/**
 * Shows a user their passkeys after a password reset, since an attacker who had the
 * password may have added one. Also runs after a registration, since the address may have
 * had an account before.
 */
@Order(10)
final class PasskeyReviewStep extends FactorStep {

	private final FactorSettings settings;

	private final PasskeyService passkeys;

	PasskeyReviewStep(FactorSettings settings, PasskeyService passkeys) {
		super("passkey-review");
		this.settings = settings;
		this.passkeys = passkeys;
	}

	@Override
	public boolean isSatisfied(PendingSignInState pending, ActiveFlow flow) {
		boolean reset = pending.pendingChanges().containsKey(AuthenticationResult.RESET);
		if (!reset && !pending.setsPassword()) {
			return true;
		}
		SessionRow draft = pending.draft();
		FactorSet set = this.passkeys.factorsOf(draft);
		// A user who registers and has only skipped MFA must not remove passkeys.
		boolean skippedMfa = this.settings.mfaEnabled() && set.isEnforced(this.settings.isRequiredFor(draft))
				&& !draft.assurance().hasSecondFactor();
		return set.passkeys().isEmpty() || (!reset && skippedMfa);
	}

	@Override
	public StepResult serve(PendingSignInState pending, ActiveFlow flow) {
		return switch (action(flow)) {
			case "continue" -> StepResult.proceed(pending);
			case "passkey-remove" -> StepResult.respond(pending, remove(pending.draft(), flow));
			default -> StepResult.respond(pending, page(pending.draft()));
		};
	}

	private Reply remove(SessionRow draft, ActiveFlow flow) {
		try {
			flow.preventDuplicateSubmit();
			// The passkey may have signed someone in since the reset.
			this.passkeys.remove(draft, flow.field("id").orElse(""), (row) -> true, flow.locale());
			return page(draft).with("done", "auth.notice.passkey-removed");
		}
		catch (SignInException ex) {
			return page(draft).error(ex);
		}
	}

	private Reply.View page(SessionRow draft) {
		return Reply.page("passkey-review")
			.with("passkeys", this.passkeys.factorsOf(draft).passkeys().stream().map(Passkey::describe).toList());
	}

}
