package dev.authstarter.factor.internal.gate;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

import dev.authstarter.factor.FactorChangedEvent.Change;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorStore;
import dev.authstarter.factor.internal.Holder;
import dev.authstarter.factor.internal.SecondFactorPolicy;
import dev.authstarter.factor.internal.code.AuthenticatorApps;
import dev.authstarter.factor.internal.code.RecoveryCodes;
import dev.authstarter.factor.internal.passkey.Passkeys;
import dev.authstarter.internal.LogText;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ExplainedException;
import dev.authstarter.signin.internal.Finish;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.Candidate;
import dev.authstarter.signin.internal.completion.Gate;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.limit.Limits;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** The page on which a person passes the second factor that they have. */
public final class FactorCheck {

	private static final Log logger = LogFactory.getLog(FactorCheck.class);

	private final FactorStore store;

	private final FactorChanges changes;

	private final AuthenticatorApps apps;

	private final Optional<Passkeys> passkeys;

	private final Optional<RememberedBrowsers> browsers;

	private final Limits limits;

	private final Clock clock;

	public FactorCheck(FactorStore store, FactorChanges changes, AuthenticatorApps apps, Optional<Passkeys> passkeys,
			Optional<RememberedBrowsers> browsers, Limits limits, Clock clock) {
		this.store = store;
		this.changes = changes;
		this.apps = apps;
		this.passkeys = passkeys;
		this.browsers = browsers;
		this.limits = limits;
		this.clock = clock;
	}

	Gate.Step serve(Candidate candidate, Holder holder, FactorSet set, ActiveFlow flow) {
		Reply.View page = page(candidate, set, flow);
		if (!flow.posted()) {
			return Gate.Step.stay(candidate, page);
		}
		try {
			return switch (flow.field("action").orElse("")) {
				case "options" -> Gate.Step.stay(candidate, options(set, flow));
				case "verify" ->
					Gate.Step.pass(accept(candidate, holder, set, verify(candidate, holder, set, flow), flow));
				// Somebody else has set up the first factor meanwhile.
				case "totp-begin", "totp-confirm", "passkey-options", "passkey-add" ->
					Gate.Step.stay(candidate, page.error(FactorSetUp.TOO_LATE));
				default -> Gate.Step.stay(candidate, page.error(ErrorCodes.INVALID_REQUEST));
			};
		}
		catch (SignInException ex) {
			if (ex.code().equals(ErrorCodes.TOO_MANY_ATTEMPTS)) {
				throw new ExplainedException(ex.code(), "auth.factor.too-many");
			}
			logger.info("A second factor was refused: " + LogText.of(ex.getMessage()));
			return Gate.Step.stay(candidate, page.error(ex));
		}
	}

	private Reply.View page(Candidate candidate, FactorSet set, ActiveFlow flow) {
		List<String> methods = new ArrayList<>();
		Optional.ofNullable(set.app()).ifPresent((app) -> methods.add("totp"));
		this.passkeys.filter((any) -> !set.passkeys().isEmpty()).ifPresent((any) -> methods.add("passkey"));
		if (set.recoveryCodesLeft() > 0) {
			methods.add("recovery");
		}
		Reply.View page = Reply.page("factor")
			.with("methods", methods)
			.with("recovering", flow.field("auth_recovery").isPresent());
		// A reset is about to forget all browsers.
		return this.browsers.filter((any) -> !candidate.dues().containsKey(Finish.RESET))
			.map((all) -> page.with("rememberDays", all.days()))
			.orElse(page);
	}

	private Reply options(FactorSet set, ActiveFlow flow) {
		flow.onlyRead();
		return passkeys(set).requestOptions(flow, set.passkeys());
	}

	private Passkeys passkeys(FactorSet set) {
		return this.passkeys.filter((any) -> !set.passkeys().isEmpty())
			.orElseThrow(() -> new SignInException(ErrorCodes.INVALID_PASSKEY,
					"The person has no passkey, or passkeys are off"));
	}

	/** Gives the method's name in {@code amr}. */
	private String verify(Candidate candidate, Holder holder, FactorSet set, ActiveFlow flow) {
		boolean byPasskey = flow.field("credential").isPresent();
		String typed = flow.field("code").orElse("");
		boolean recovery = RecoveryCodes.looksLikeOne(typed);
		// Only an app's code can be guessed, so whoever has the password cannot lock the
		// other ways.
		Limits.Charge guess = this.limits.requestAndFactorGuess(flow, (byPasskey || recovery) ? null : holder.name(),
				candidate.draft().id());
		if (byPasskey) {
			return passkeys(set).verify(flow, holder).method();
		}
		if (recovery && RecoveryCodes.wasSpentBy(set, typed, candidate.draft().id())) {
			guess.refund();
			return Assurance.ONE_TIME_CODE;
		}
		UnaryOperator<FactorSet> spend = (current) -> recovery
				? RecoveryCodes.spend(current, typed, candidate.draft().id(), this.clock.instant().getEpochSecond())
				: this.apps.spend(current, typed);
		if (spend.apply(set).equals(set)) {
			throw wrong();
		}
		guess.refund();
		flow.claim();
		if (!this.store.change(holder, spend)) {
			throw wrong();
		}
		if (recovery) {
			this.changes.announce(holder, Change.RECOVERY_CODE_USED, flow.locale());
		}
		return Assurance.ONE_TIME_CODE;
	}

	private static SignInException wrong() {
		return new SignInException(ErrorCodes.INVALID_CODE, "The code is wrong, or was used before");
	}

	private Candidate accept(Candidate candidate, Holder holder, FactorSet set, String method, ActiveFlow flow) {
		this.browsers.filter((any) -> flow.field("remember").filter((value) -> !value.equals("false")).isPresent())
			.ifPresent((all) -> all.remember(set, flow));
		return passed(candidate, holder, method);
	}

	static Candidate passed(Candidate candidate, Holder holder, String method) {
		return candidate.with(candidate.draft().with(candidate.draft().assurance().plus(method)))
			.trusting(holder.name())
			.noting(SecondFactorPolicy.PASSED + holder.name(), "");
	}

}
