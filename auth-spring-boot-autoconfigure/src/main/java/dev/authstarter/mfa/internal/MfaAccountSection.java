package dev.authstarter.mfa.internal;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.factor.FactorChangedEvent.Change;
import dev.authstarter.factor.internal.FactorChangeRule;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.flow.ReloadDetector;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountAction.Kind;
import dev.authstarter.web.internal.account.AccountAction.Result;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.account.AccountSection;
import jakarta.servlet.http.HttpServletRequest;

/** MFA on the account page. */
record MfaAccountSection(FactorSettings settings, FactorRepository factors, MfaService mfa, FactorChangeRule rule,
		LocalCookieSessions cookies, AuthStore store, AuthEvents events) implements AccountSection {

	private static final String TOTP_BEGIN = "totp-begin";

	@Override
	public int getOrder() {
		return 20;
	}

	@Override
	public String template() {
		return "account-mfa";
	}

	@Override
	public Map<String, ?> model(SessionRow session) {
		FactorSet set = this.factors.get(session);
		boolean required = this.settings.isRequiredFor(session);
		boolean enforced = this.settings.requiresMfaForChanges(session, set);
		return Map.of("hasSecondFactor", this.rule.canHaveFactors(session), "secondFactorOn", set.isEnforced(required),
				"required", required, "hasRecoveryCodes", enforced, "fewCodesLeft",
				enforced && set.recoveryCodesLeft() <= LowRecoveryCodesStep.THRESHOLD);
	}

	@Override
	public List<AccountAction> actions() {
		return List.of(
				new AccountAction(TOTP_BEGIN, Kind.CHANGE_CREDENTIALS, TOTP_BEGIN, null,
						(request) -> new Result(request.session(), prompt(TOTP_BEGIN, request))),
				new AccountAction("totp-confirm", Kind.ROTATE_SESSION, TOTP_BEGIN, "auth.notice.app-added",
						this::confirmTotp),
				AccountAction.confirmed("passkey-require", Kind.ROTATE_SESSION, "auth.notice.passkey-required",
						this::requirePasskey),
				AccountAction.confirmed("recovery-new", Kind.CHANGE_CREDENTIALS, "auth.notice.recovery-codes-replaced",
						this::replaceRecoveryCodes),
				AccountAction.confirmed("second-factor-off", Kind.CHANGE_CREDENTIALS, "auth.notice.second-factor-off",
						this::turnOff));
	}

	@Override
	public Map<String, Object> prompt(String action, AccountRequest request) {
		return action.equals(TOTP_BEGIN) ? this.mfa.totp().beginEnrollment(request.session(), owner(request))
				: AccountSection.super.prompt(action, request);
	}

	@Override
	public Optional<Reply.View> pageFor(Map<String, Object> values, AccountRequest request) {
		if (values.get(RecoveryCodes.VARIABLE) instanceof List<?> codes) {
			boolean shown = mayShow(String.valueOf(codes.get(0)), request);
			return Optional.of(new Reply.View("account-codes", 200, shown ? values : Map.of("codesHidden", true)));
		}
		return values.containsKey("uri") ? Optional.of(new Reply.View("account-app", 200, values)) : Optional.empty();
	}

	/** New codes are shown once, and on a reload until the user has left that page. */
	private boolean mayShow(String code, AccountRequest request) {
		// A POST has just created them, and a HEAD must not use up the one display.
		if (!request.http().getMethod().equals("GET")) {
			return true;
		}
		FactorSet set = this.factors.get(request.session());
		return !RecoveryCodes.consume(set, code, "", 0).equals(set) && isFirstVisit(code, request.http());
	}

	private boolean isFirstVisit(String code, HttpServletRequest request) {
		StoreKey key = StoreKey.of("codes-shown", Bytes.digest("shown " + code));
		Instant expiry = this.settings.clock().instant().plus(AccountAction.Result.LIFETIME);
		if (this.store.putIfAbsent(key, "open", expiry)) {
			return true;
		}
		if (ReloadDetector.isReload(request)) {
			return this.store.get(key).filter("open"::equals).isPresent();
		}
		this.store.replace(key, "open", "left", expiry);
		return false;
	}

	/** Keeps the TOTP secret that the user may have scanned before re-authenticating. */
	@Override
	public boolean resume(Map<String, String> saved, AccountRequest request) {
		this.mfa.totp().moveEnrollment(saved.getOrDefault("session", ""), request.session());
		return false;
	}

	private Result confirmTotp(AccountRequest request) {
		SessionRow session = request.session();
		FactorSet.Totp totp = verifyFirstCode(session, request.field("code"));
		RecoveryCodes codes = this.mfa.enable(owner(request), session, Change.AUTHENTICATOR_APP_ADDED, request.locale(),
				(set) -> this.rule.check(session, set).withApp(totp));
		this.mfa.totp().endEnrollment(session);
		// The confirmation code counts as this session's second factor.
		return rotate(session.with(session.assurance().withFactor(Assurance.ONE_TIME_CODE)), codes, request);
	}

	private FactorSet.Totp verifyFirstCode(SessionRow session, String code) {
		try {
			return this.mfa.totp().confirmEnrollment(session, code);
		}
		catch (SignInException ex) {
			if (ex.code().equals(ErrorCodes.INVALID_CODE)) {
				this.events.failure(AuthEvent.FACTOR_FAILED, ex.code())
					.subject(session.subject())
					.sessionId(session.id())
					.publish();
			}
			throw ex;
		}
	}

	private Result requirePasskey(AccountRequest request) {
		SessionRow session = request.session();
		this.mfa.requirePasskeys();
		// Checked early too, so that a refused request revokes no session.
		require(!this.factors.get(session).passkeys().isEmpty(), "no_factor");
		RecoveryCodes codes = this.mfa.enable(owner(request), session, Change.PASSKEY_REQUIRED, request.locale(),
				(set) -> {
					require(!set.passkeys().isEmpty(), "no_factor");
					return this.rule.check(session, set).withPasskeyRequired();
				});
		return rotate(session.with(session.source().withMfaEnforced()), codes, request);
	}

	/** Gives the session a new id, so that a stolen copy of its token is revoked too. */
	private Result rotate(SessionRow updated, RecoveryCodes codes, AccountRequest request) {
		boolean bearer = Requests.bearerToken(request.http()).isPresent();
		Map<String, Object> values = new LinkedHashMap<>(Map.of(RecoveryCodes.VARIABLE, codes.plainText()));
		AtomicReference<SessionRow> current = new AtomicReference<>(request.session());
		FactorChanges
			.bestEffort(() -> this.cookies.rotate(updated, bearer, request.route().response()).ifPresent((next) -> {
				current.set(next.row());
				if (bearer) {
					values.put("token", next.token());
				}
			}));
		return new Result(Objects.requireNonNull(current.get()), values);
	}

	private Result replaceRecoveryCodes(AccountRequest request) {
		SessionRow session = request.session();
		RecoveryCodes codes = this.mfa
			.issueRecoveryCodes(owner(request), Change.RECOVERY_CODES_REPLACED, request.locale(),
					(set) -> this.settings.requiresMfaForChanges(session, this.rule.check(session, set)))
			.orElseThrow(() -> refused("no_factor"));
		return new Result(session, Map.of(RecoveryCodes.VARIABLE, codes.plainText()));
	}

	private Result turnOff(AccountRequest request) {
		require(!this.settings.isRequiredFor(request.session()), "factor_required");
		this.mfa.changes()
			.apply(owner(request), Change.SECOND_FACTOR_OFF, request.locale(),
					(set) -> this.rule.check(request.session(), set).withoutMfa());
		return request.done();
	}

	private FactorOwner owner(AccountRequest request) {
		return this.factors.ownerOf(request.session());
	}

	private static void require(boolean condition, String error) {
		if (!condition) {
			throw refused(error);
		}
	}

	private static SignInException refused(String error) {
		return new SignInException(error,
				"The MFA change needs a factor that the user does not have, or would remove MFA where it is required");
	}

}
