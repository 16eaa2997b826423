package dev.authstarter.mfa.internal;

import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

import dev.authstarter.accountpage.internal.ActionResult;
import dev.authstarter.accountpage.internal.BuiltInAccountAction;
import dev.authstarter.factor.FactorChangedEvent.Change;
import dev.authstarter.factor.internal.FactorChangeRule;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.passkey.internal.Passkeys;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import jakarta.servlet.http.HttpServletRequest;

/**
 * The changes of factors that the account page makes.
 */
public final class MfaAccountSection {

	private final FactorSettings settings;

	private final FactorRepository factors;

	private final FactorChanges changes;

	private final FactorChangeRule rule;

	private final Optional<TotpService> totp;

	private final Optional<Passkeys> passkeys;

	private final LocalCookieSessions cookies;

	private final Clock clock;

	public MfaAccountSection(FactorSettings settings, FactorRepository factors, FactorChanges changes,
			FactorChangeRule rule, Optional<TotpService> totp, Optional<Passkeys> passkeys, LocalCookieSessions cookies,
			Clock clock) {
		this.settings = settings;
		this.factors = factors;
		this.changes = changes;
		this.rule = rule;
		this.totp = totp;
		this.passkeys = passkeys;

		this.cookies = cookies;
		this.clock = clock;
	}

	public Reply passkeyOptions(SessionRow row) {
		return passkeys().creationOptions(row, this.factors.ownerOf(row));
	}

	public ActionResult run(BuiltInAccountAction action, SessionRow row, RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		FactorOwner owner = this.factors.ownerOf(row);
		String id = Requests.field(request, "id").orElse("");
		switch (action) {
			case PASSKEY_ADD -> passkeys().add(passkeys().verifyRegistration(row, request, routeRequest.locale()),
					owner, routeRequest.locale(), (before, after) -> allowed(row, before, after));
			case PASSKEY_RENAME -> rename(row, id, Passkeys.name(request).orElse(""), routeRequest.locale());
			case PASSKEY_REMOVE -> this.changes.applyAndRevokeOtherPasskeySessions(owner, row,
					passkeys().removal(owner, id, this.settings.isRequiredFor(row), routeRequest.locale())
						.orElseThrow(() -> refused(ErrorCodes.NOT_FOUND)));
			case SECOND_FACTOR_OFF -> turnOff(row, owner, routeRequest);
			case TOTP_BEGIN -> {
				return new ActionResult(row, setUp(row));
			}
			default -> {
				return withNewCodes(action, row, owner, routeRequest);
			}
		}
		return new ActionResult(row, Map.of());
	}

	public Map<String, Object> setUp(SessionRow row) {
		return apps().beginEnrollment(row, this.factors.ownerOf(row)).into(Reply.page("")).model();
	}

	/** Keeps the key that the person may have scanned before they re-authenticated. */
	public void moveSetUp(String earlierSessionId, SessionRow row) {
		this.totp.ifPresent((all) -> all.moveEnrollment(earlierSessionId, row));
	}

	private ActionResult withNewCodes(BuiltInAccountAction action, SessionRow row, FactorOwner owner,
			RouteRequest routeRequest) {
		TotpService codeApps = apps();
		RecoveryCodes codes = new RecoveryCodes();
		Consumer<UnaryOperator<FactorSet>> save = (change) -> this.factors.update(owner,
				(set) -> allowed(row, set, change.apply(set))
					.withRecovery(codes.hashed(this.clock.instant().getEpochSecond())));
		if (action == BuiltInAccountAction.TOTP_CONFIRM) {
			FactorSet.Totp totp = codeApps
				.confirmEnrollment(row, Requests.field(routeRequest.request(), "code").orElse(""))
				.orElseThrow(
						() -> new SignInException(ErrorCodes.INVALID_CODE, "The code is not one of the new app's"));
			this.changes.applyAndRevokeOtherSessions(owner, row,
					() -> save.accept((set) -> set.withApp(totp).withoutRememberedBrowsers()));
			this.changes.publish(owner, Change.AUTHENTICATOR_APP_ADDED, routeRequest.locale());
			FactorChanges.bestEffort(() -> codeApps.endEnrollment(row));
			// Having just shown a code of the new app, this session has passed it.
			return rotated(row, row.assurance().withFactor(Assurance.ONE_TIME_CODE), codes, routeRequest);
		}
		if (action == BuiltInAccountAction.PASSKEY_REQUIRE) {
			passkeys();
			require(!this.factors.get(owner).passkeys().isEmpty(), "no_factor");
			this.changes.applyAndRevokeOtherSessions(owner, row, () -> save.accept((set) -> {
				require(!set.passkeys().isEmpty(), "no_factor");
				return set.withPasskeyRequired().withoutRememberedBrowsers();
			}));
			this.changes.publish(owner, Change.PASSKEY_REQUIRED, routeRequest.locale());
			return rotated(row, row.assurance(), codes, routeRequest);
		}
		save.accept((set) -> {
			require(this.rule.needsSecondFactor(row, set), "no_factor");
			return set;
		});
		this.changes.publish(owner, Change.RECOVERY_CODES_REPLACED, routeRequest.locale());
		return new ActionResult(row, Map.of(RecoveryCodesDisplay.CODES, codes.plainText()));
	}

	/**
	 * The second factor may have been turned on elsewhere since the request was let in.
	 */
	private FactorSet allowed(SessionRow row, FactorSet before, FactorSet after) {
		require(this.rule.isMetBy(row, before), ErrorCodes.FORBIDDEN);
		return after;
	}

	/** Gives the session a new id, so that a copy of its token ends with the others. */
	private ActionResult rotated(SessionRow row, Assurance assurance, RecoveryCodes codes, RouteRequest routeRequest) {
		boolean bearer = Requests.bearerToken(routeRequest.request()).isPresent();
		Map<String, Object> values = new LinkedHashMap<>(Map.of(RecoveryCodesDisplay.CODES, codes.plainText()));
		AtomicReference<SessionRow> current = new AtomicReference<>(row);
		FactorChanges.bestEffort(
				() -> this.cookies.rotate(row.with(assurance), bearer, routeRequest.response()).ifPresent((next) -> {
					current.set(next.row());
					if (bearer) {
						values.put("token", next.token());
					}
				}));
		return new ActionResult(Objects.requireNonNull(current.get()), values);
	}

	public void rename(SessionRow row, String id, String name, Locale locale) {
		if (name.isEmpty()) {
			throw new SignInException(ErrorCodes.INVALID_REQUEST, "The field name is empty");
		}
		FactorOwner owner = this.factors.ownerOf(row);
		if (this.factors.update(owner,
				(set) -> set.with(set.passkey(id).orElseThrow(() -> refused(ErrorCodes.NOT_FOUND)).withName(name)))) {
			this.changes.publish(owner, Change.PASSKEY_RENAMED, locale);
		}
	}

	private void turnOff(SessionRow row, FactorOwner owner, RouteRequest routeRequest) {
		require(!this.settings.isRequiredFor(row), "factor_required");
		if (this.factors.update(owner, (set) -> allowed(row, set, set.withoutMfa()))) {
			this.changes.publish(owner, Change.SECOND_FACTOR_OFF, routeRequest.locale());
		}
	}

	private Passkeys passkeys() {
		return this.passkeys.orElseThrow(() -> refused(ErrorCodes.PASSKEY_NOT_OFFERED));
	}

	private TotpService apps() {
		return this.totp
			.orElseThrow(() -> new SignInException(ErrorCodes.INVALID_REQUEST, "auth.second-factor.mode is off"));
	}

	private static void require(boolean condition, String error) {
		if (!condition) {
			throw refused(error);
		}
	}

	private static SignInException refused(String error) {
		return new SignInException(error, "The account page refused a change");
	}

}
