package dev.authstarter.factor.internal.account;

import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

import dev.authstarter.factor.FactorChangedEvent.Change;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.FactorStore;
import dev.authstarter.factor.internal.Holder;
import dev.authstarter.factor.internal.code.AuthenticatorApps;
import dev.authstarter.factor.internal.code.RecoveryCodes;
import dev.authstarter.factor.internal.passkey.Passkeys;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.OwnCookieSessions;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import jakarta.servlet.http.HttpServletRequest;

/**
 * The changes of factors that the account page makes.
 */
public final class FactorActions {

	private final FactorSettings settings;

	private final FactorStore store;

	private final FactorChanges changes;

	private final ChangeRule rule;

	private final Optional<AuthenticatorApps> apps;

	private final Optional<Passkeys> passkeys;

	private final OwnCookieSessions cookies;

	private final Clock clock;

	public FactorActions(FactorSettings settings, FactorStore store, FactorChanges changes, ChangeRule rule,
			Optional<AuthenticatorApps> apps, Optional<Passkeys> passkeys, OwnCookieSessions cookies, Clock clock) {
		this.settings = settings;
		this.store = store;
		this.changes = changes;
		this.rule = rule;
		this.apps = apps;
		this.passkeys = passkeys;

		this.cookies = cookies;
		this.clock = clock;
	}

	Reply passkeyOptions(SessionRow row) {
		return passkeys().creationOptions(row, this.store.holderOf(row));
	}

	ActionResult run(AccountAction action, SessionRow row, Visit visit) {
		HttpServletRequest request = visit.request();
		Holder holder = this.store.holderOf(row);
		String id = Requests.field(request, "id").orElse("");
		switch (action) {
			case PASSKEY_ADD -> passkeys().add(passkeys().made(row, request, visit.locale()), holder, visit.locale(),
					(before, after) -> allowed(row, before, after));
			case PASSKEY_RENAME -> rename(row, id, Passkeys.name(request).orElse(""), visit.locale());
			case PASSKEY_REMOVE -> this.changes.endingOtherPasskeySessions(holder, row,
					passkeys().removal(holder, id, this.settings.requiredOf(row), visit.locale())
						.orElseThrow(() -> refused(ErrorCodes.NOT_FOUND)));
			case SECOND_FACTOR_OFF -> turnOff(row, holder, visit);
			case TOTP_BEGIN -> {
				return new ActionResult(row, setUp(row));
			}
			default -> {
				return withNewCodes(action, row, holder, visit);
			}
		}
		return new ActionResult(row, Map.of());
	}

	Map<String, Object> setUp(SessionRow row) {
		return apps().begin(row, this.store.holderOf(row)).into(Reply.page("")).model();
	}

	/** Keeps the key that the person may have scanned before they re-authenticated. */
	void moveSetUp(String earlierSessionId, SessionRow row) {
		this.apps.ifPresent((all) -> all.moveSetUp(earlierSessionId, row));
	}

	private ActionResult withNewCodes(AccountAction action, SessionRow row, Holder holder, Visit visit) {
		AuthenticatorApps codeApps = apps();
		RecoveryCodes codes = new RecoveryCodes();
		Consumer<UnaryOperator<FactorSet>> save = (change) -> this.store.change(holder,
				(set) -> allowed(row, set, change.apply(set))
					.withRecovery(codes.toStore(this.clock.instant().getEpochSecond())));
		if (action == AccountAction.TOTP_CONFIRM) {
			FactorSet.App app = codeApps.confirm(row, Requests.field(visit.request(), "code").orElse(""))
				.orElseThrow(
						() -> new SignInException(ErrorCodes.INVALID_CODE, "The code is not one of the new app's"));
			this.changes.endingOtherSessions(holder, row,
					() -> save.accept((set) -> set.withApp(app).forgettingBrowsers()));
			this.changes.announce(holder, Change.AUTHENTICATOR_APP_ADDED, visit.locale());
			FactorChanges.afterwards(() -> codeApps.endSetUp(row));
			// Having just shown a code of the new app, this session has passed it.
			return rotated(row, row.assurance().plus(Assurance.ONE_TIME_CODE), codes, visit);
		}
		if (action == AccountAction.PASSKEY_REQUIRE) {
			passkeys();
			require(!this.store.get(holder).passkeys().isEmpty(), "no_factor");
			this.changes.endingOtherSessions(holder, row, () -> save.accept((set) -> {
				require(!set.passkeys().isEmpty(), "no_factor");
				return set.requiringPasskey().forgettingBrowsers();
			}));
			this.changes.announce(holder, Change.PASSKEY_REQUIRED, visit.locale());
			return rotated(row, row.assurance(), codes, visit);
		}
		save.accept((set) -> {
			require(this.rule.needsSecondFactor(row, set), "no_factor");
			return set;
		});
		this.changes.announce(holder, Change.RECOVERY_CODES_REPLACED, visit.locale());
		return new ActionResult(row, Map.of(ShownCodes.CODES, codes.toShow()));
	}

	/**
	 * The second factor may have been turned on elsewhere since the request was let in.
	 */
	private FactorSet allowed(SessionRow row, FactorSet before, FactorSet after) {
		require(this.rule.isMetBy(row, before), ErrorCodes.FORBIDDEN);
		return after;
	}

	/** Gives the session a new id, so that a copy of its token ends with the others. */
	private ActionResult rotated(SessionRow row, Assurance assurance, RecoveryCodes codes, Visit visit) {
		boolean bearer = Requests.bearerToken(visit.request()).isPresent();
		Map<String, Object> values = new LinkedHashMap<>(Map.of(ShownCodes.CODES, codes.toShow()));
		AtomicReference<SessionRow> current = new AtomicReference<>(row);
		FactorChanges
			.afterwards(() -> this.cookies.rotate(row.with(assurance), bearer, visit.response()).ifPresent((next) -> {
				current.set(next.row());
				if (bearer) {
					values.put("token", next.token());
				}
			}));
		return new ActionResult(Objects.requireNonNull(current.get()), values);
	}

	void rename(SessionRow row, String id, String name, Locale locale) {
		if (name.isEmpty()) {
			throw new SignInException(ErrorCodes.INVALID_REQUEST, "The field name is empty");
		}
		Holder holder = this.store.holderOf(row);
		if (this.store.change(holder,
				(set) -> set.with(set.passkey(id).orElseThrow(() -> refused(ErrorCodes.NOT_FOUND)).named(name)))) {
			this.changes.announce(holder, Change.PASSKEY_RENAMED, locale);
		}
	}

	private void turnOff(SessionRow row, Holder holder, Visit visit) {
		require(!this.settings.requiredOf(row), "factor_required");
		if (this.store.change(holder, (set) -> allowed(row, set, set.turnedOff()))) {
			this.changes.announce(holder, Change.SECOND_FACTOR_OFF, visit.locale());
		}
	}

	private Passkeys passkeys() {
		return this.passkeys.orElseThrow(() -> refused(ErrorCodes.PASSKEY_NOT_OFFERED));
	}

	private AuthenticatorApps apps() {
		return this.apps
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
