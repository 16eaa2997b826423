package dev.authstarter.passkey.internal;

import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.web.internal.security.StepUpService;

/**
 * After a password reset, shows a person their passkeys. A thief who had the password may
 * have added one. So does a registration, since the address may have had another account.
 */
public final class PasskeyReviewStep implements BuiltInSignInStep {

	private final FactorSettings settings;

	private final FactorRepository factors;

	private final FactorChanges changes;

	private final Passkeys passkeys;

	public PasskeyReviewStep(FactorSettings settings, FactorRepository factors, FactorChanges changes,
			Passkeys passkeys) {
		this.settings = settings;
		this.factors = factors;
		this.changes = changes;
		this.passkeys = passkeys;
	}

	@Override
	public String name() {
		return "passkey-review";
	}

	@Override
	public String route() {
		return StepUpService.FACTOR_ROUTE;
	}

	@Override
	public boolean isSatisfied(PendingSignInState pending, ActiveFlow flow) {
		boolean reset = pending.pendingChanges().containsKey(AuthenticationResult.RESET);
		if (!reset && (!pending.pendingChanges().containsKey(AuthenticationResult.REGISTERED)
				|| pending.has(PendingSignInState.REMEMBERED))) {
			return true;
		}
		FactorSet set = this.factors.get(this.factors.ownerOf(pending.draft()));
		// Whoever registers and has only skipped the second factor may remove none.
		return set.passkeys().isEmpty()
				|| (!reset && this.settings.mfaEnabled() && (set.isOn() || this.settings.isRequiredFor(pending.draft()))
						&& !pending.draft().assurance().hasSecondFactor());
	}

	@Override
	public StepResult serve(PendingSignInState pending, ActiveFlow flow) {
		FactorOwner owner = this.factors.ownerOf(pending.draft());
		String action = flow.posted() ? flow.field("action").orElse("") : "";
		if (action.equals("continue")) {
			return StepResult.proceed(pending);
		}
		if (!action.equals("passkey-remove")) {
			return StepResult.respond(pending, page(owner));
		}
		try {
			flow.preventDuplicateSubmit();
			// That passkey may have signed somebody in since the reset.
			this.passkeys
				.removal(owner, flow.field("id").orElse(""), this.settings.isRequiredFor(pending.draft()),
						flow.locale())
				.ifPresent((removal) -> this.changes.applyAndRevokeOtherSessions(owner, pending.draft(), removal));
			return StepResult.respond(pending, page(owner).with("done", "auth.notice.passkey-removed"));
		}
		catch (SignInException ex) {
			return StepResult.respond(pending, page(owner).error(ex));
		}
	}

	private Reply.View page(FactorOwner owner) {
		return Reply.page("passkey-review")
			.with("passkeys", this.factors.get(owner).passkeys().stream().map(Passkey::describe).toList());
	}

}
