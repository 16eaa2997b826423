package dev.authstarter.mfa.internal;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

import dev.authstarter.factor.FactorChangedEvent.Change;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.internal.LogText;
import dev.authstarter.passkey.internal.Passkeys;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SignInRejectedException;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** The page on which a person passes the second factor that they have. */
public final class MfaChallenge {

	private static final Log logger = LogFactory.getLog(MfaChallenge.class);

	private final FactorRepository factors;

	private final FactorChanges changes;

	private final TotpService totp;

	private final Optional<Passkeys> passkeys;

	private final Optional<RememberedBrowsers> browsers;

	private final AccountRateLimiter limits;

	private final Clock clock;

	public MfaChallenge(FactorRepository factors, FactorChanges changes, TotpService totp, Optional<Passkeys> passkeys,
			Optional<RememberedBrowsers> browsers, AccountRateLimiter limits, Clock clock) {
		this.factors = factors;
		this.changes = changes;
		this.totp = totp;
		this.passkeys = passkeys;
		this.browsers = browsers;
		this.limits = limits;
		this.clock = clock;
	}

	BuiltInSignInStep.StepResult serve(PendingSignInState pending, FactorOwner owner, FactorSet set, ActiveFlow flow) {
		Reply.View page = page(pending, set, flow);
		if (!flow.posted()) {
			return BuiltInSignInStep.StepResult.respond(pending, page);
		}
		try {
			return switch (flow.field("action").orElse("")) {
				case "options" -> BuiltInSignInStep.StepResult.respond(pending, options(set, flow));
				case "verify" -> BuiltInSignInStep.StepResult
					.proceed(accept(pending, owner, set, verify(pending, owner, set, flow), flow));
				// Somebody else has set up the first factor meanwhile.
				case "totp-begin", "totp-confirm", "passkey-options", "passkey-add" ->
					BuiltInSignInStep.StepResult.respond(pending, page.error(MfaEnrollment.FACTOR_EXISTS));
				default -> BuiltInSignInStep.StepResult.respond(pending, page.error(ErrorCodes.INVALID_REQUEST));
			};
		}
		catch (SignInException ex) {
			if (ex.code().equals(ErrorCodes.TOO_MANY_ATTEMPTS)) {
				throw new SignInRejectedException(ex.code(), "auth.factor.too-many");
			}
			logger.info("A second factor was refused: " + LogText.of(ex.getMessage()));
			return BuiltInSignInStep.StepResult.respond(pending, page.error(ex));
		}
	}

	private Reply.View page(PendingSignInState pending, FactorSet set, ActiveFlow flow) {
		List<String> methods = new ArrayList<>();
		Optional.ofNullable(set.app()).ifPresent((totp) -> methods.add("totp"));
		this.passkeys.filter((any) -> !set.passkeys().isEmpty()).ifPresent((any) -> methods.add("passkey"));
		if (set.recoveryCodesLeft() > 0) {
			methods.add("recovery");
		}
		Reply.View page = Reply.page("factor")
			.with("methods", methods)
			.with("recovering", flow.field("auth_recovery").isPresent());
		// A reset is about to forget all browsers.
		return this.browsers.filter((any) -> !pending.pendingChanges().containsKey(AuthenticationResult.RESET))
			.map((all) -> page.with("rememberDays", all.days()))
			.orElse(page);
	}

	private Reply options(FactorSet set, ActiveFlow flow) {
		flow.readOnly();
		return passkeys(set).requestOptions(flow, set.passkeys());
	}

	private Passkeys passkeys(FactorSet set) {
		return this.passkeys.filter((any) -> !set.passkeys().isEmpty())
			.orElseThrow(() -> new SignInException(ErrorCodes.INVALID_PASSKEY,
					"The person has no passkey, or passkeys are off"));
	}

	/** Gives the method's name in {@code amr}. */
	private String verify(PendingSignInState pending, FactorOwner owner, FactorSet set, ActiveFlow flow) {
		boolean byPasskey = flow.field("credential").isPresent();
		String typed = flow.field("code").orElse("");
		boolean recovery = RecoveryCodes.isRecoveryCode(typed);
		// Only an app's code can be guessed, so whoever has the password cannot lock the
		// other ways.
		RateLimiter.Permit guess = this.limits.factorGuess(flow, (byPasskey || recovery) ? null : owner.key(),
				pending.draft().id());
		if (byPasskey) {
			return passkeys(set).verifyAssertion(flow, owner).amr();
		}
		if (recovery && RecoveryCodes.wasConsumedBy(set, typed, pending.draft().id())) {
			guess.refund();
			return Assurance.ONE_TIME_CODE;
		}
		UnaryOperator<FactorSet> spend = (current) -> recovery
				? RecoveryCodes.consume(current, typed, pending.draft().id(), this.clock.instant().getEpochSecond())
				: this.totp.consume(current, typed);
		if (spend.apply(set).equals(set)) {
			throw invalidCode();
		}
		guess.refund();
		flow.preventDuplicateSubmit();
		if (!this.factors.update(owner, spend)) {
			throw invalidCode();
		}
		if (recovery) {
			this.changes.publish(owner, Change.RECOVERY_CODE_USED, flow.locale());
		}
		return Assurance.ONE_TIME_CODE;
	}

	private static SignInException invalidCode() {
		return new SignInException(ErrorCodes.INVALID_CODE, "The code is wrong, or was used before");
	}

	private PendingSignInState accept(PendingSignInState pending, FactorOwner owner, FactorSet set, String method,
			ActiveFlow flow) {
		this.browsers.filter((any) -> flow.field("remember").filter((value) -> !value.equals("false")).isPresent())
			.ifPresent((all) -> all.remember(set, flow));
		return verified(pending, owner, method);
	}

	static PendingSignInState verified(PendingSignInState pending, FactorOwner owner, String method) {
		return pending.with(pending.draft().with(pending.draft().assurance().withFactor(method)))
			.withProvenAccount(owner.key())
			.withAttribute(MfaPolicy.PASSED + owner.key(), "");
	}

}
