package dev.authstarter.mfa.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;

import dev.authstarter.factor.FactorChangedEvent.Change;
import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorStep;
import dev.authstarter.factor.internal.PasskeyCeremonies;
import dev.authstarter.internal.LogText;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.FailedAttempt;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SignInRejectedException;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep.StepResult;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** The page on which a user verifies one of their enrolled factors. */
record MfaChallenge(FactorRepository factors, MfaService mfa, Optional<RememberedBrowsers> browsers,
		AccountRateLimiter limits) {

	private static final Log logger = LogFactory.getLog(MfaChallenge.class);

	boolean isRememberedBrowser(FactorSet set, Flow flow) {
		return this.browsers.isPresent() && this.browsers.get().isRemembered(set, flow.request());
	}

	/** On success, passes the factor's {@code amr} value to {@code onVerified}. */
	StepResult serve(PendingSignInState pending, FactorOwner owner, FactorSet set, ActiveFlow flow,
			Function<String, StepResult> onVerified) {
		Reply.View page = page(pending, set, flow);
		String amr;
		try {
			if (!FactorStep.action(flow).equals("verify")) {
				return StepResult.respond(pending, flow.posted() ? otherAction(page, set, flow) : page);
			}
			amr = verify(pending.draft().id(), owner, set, flow);
		}
		catch (SignInException ex) {
			if (ex.code().equals(ErrorCodes.TOO_MANY_ATTEMPTS)) {
				throw new SignInRejectedException(ex.code(), "auth.factor.too-many");
			}
			logger.info("MFA verification failed: " + LogText.of(ex.getMessage()));
			return StepResult.respond(pending, page.error(ex));
		}
		if (!flow.field("remember").orElse("false").equals("false")) {
			this.browsers.ifPresent((remembered) -> remembered.remember(set, flow));
		}
		return onVerified.apply(amr);
	}

	private Reply otherAction(Reply.View page, FactorSet set, Flow flow) {
		return switch (FactorStep.action(flow)) {
			case "options" -> passkeys(set).requestOptions(flow, set.passkeys());
			// Someone else has enrolled the first factor meanwhile.
			case "totp-begin", "totp-confirm", "passkey-options", "passkey-add" ->
				page.error(MfaEnrollment.FACTOR_EXISTS);
			default -> page.error(ErrorCodes.INVALID_REQUEST);
		};
	}

	private Reply.View page(PendingSignInState pending, FactorSet set, Flow flow) {
		List<String> methods = new ArrayList<>();
		if (set.app() != null) {
			methods.add("totp");
		}
		if (canUsePasskey(set)) {
			methods.add("passkey");
		}
		if (set.recoveryCodesLeft() > 0) {
			methods.add("recovery");
		}
		Reply.View page = Reply.page("factor")
			.with("methods", methods)
			.with("recovering", flow.field("auth_recovery").isPresent());
		// A password reset is about to forget all browsers.
		boolean reset = pending.pendingChanges().containsKey(AuthenticationResult.RESET);
		return (this.browsers.isPresent() && !reset) ? page.with("rememberDays", this.browsers.get().days()) : page;
	}

	private boolean canUsePasskey(FactorSet set) {
		return this.mfa.passkeys().isPresent() && !set.passkeys().isEmpty();
	}

	private PasskeyCeremonies passkeys(FactorSet set) {
		if (!canUsePasskey(set)) {
			throw new SignInException(ErrorCodes.INVALID_PASSKEY, "The user has no passkey, or passkeys are disabled");
		}
		return this.mfa.requirePasskeys();
	}

	private String verify(String signInId, FactorOwner owner, FactorSet set, Flow flow) {
		boolean passkey = flow.field("credential").isPresent();
		String code = flow.field("code").orElse("");
		boolean recovery = RecoveryCodes.isRecoveryCode(code);
		// Only a TOTP code can be guessed, so an attacker who has the password cannot
		// lock
		// the other methods.
		RateLimiter.Permit guess = this.limits.factorGuess(flow, (passkey || recovery) ? null : owner.key(), signInId);
		if (passkey) {
			return passkeys(set).verifyAssertion(flow, owner).amr();
		}
		UnaryOperator<FactorSet> consume = (current) -> this.mfa.consume(current, code, signInId);
		boolean retry = recovery && RecoveryCodes.wasConsumedBy(set, code, signInId);
		if (!retry && consume.apply(set).equals(set)) {
			FailedAttempt.badCredentials().saveTo(flow.request());
			throw invalidCode();
		}
		guess.refund();
		if (!retry) {
			flow.preventDuplicateSubmit();
			requireValid(recovery ? this.mfa.changes().apply(owner, Change.RECOVERY_CODE_USED, flow.locale(), consume)
					: this.factors.update(owner, consume));
		}
		return Assurance.ONE_TIME_CODE;
	}

	private static void requireValid(boolean valid) {
		if (!valid) {
			throw invalidCode();
		}
	}

	private static SignInException invalidCode() {
		return new SignInException(ErrorCodes.INVALID_CODE, "The code is wrong, or was already used");
	}

}
