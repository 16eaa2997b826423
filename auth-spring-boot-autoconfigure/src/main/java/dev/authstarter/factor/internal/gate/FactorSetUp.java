package dev.authstarter.factor.internal.gate;

import java.time.Clock;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.authstarter.factor.FactorChangedEvent.Change;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.FactorStore;
import dev.authstarter.factor.internal.Holder;
import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.factor.internal.SecondFactorPolicy;
import dev.authstarter.factor.internal.SubjectsByIdentity;
import dev.authstarter.factor.internal.code.AuthenticatorApps;
import dev.authstarter.factor.internal.code.RecoveryCodes;
import dev.authstarter.factor.internal.passkey.Passkeys;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.Candidate;
import dev.authstarter.signin.internal.completion.Gate;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.ClientFlows;

/**
 * The page on which a person who must have a second factor sets up their first, before
 * any session exists.
 */
public final class FactorSetUp {

	static final String TOO_LATE = "factor_exists";

	private static final String DONE = "set-up";

	private final FactorSettings settings;

	private final FactorStore store;

	private final FactorChanges changes;

	private final AuthenticatorApps apps;

	private final Optional<Passkeys> passkeys;

	private final SubjectsByIdentity subjects;

	private final SessionRows rows;

	private final Site site;

	private final Clock clock;

	public FactorSetUp(FactorSettings settings, FactorStore store, FactorChanges changes, AuthenticatorApps apps,
			Optional<Passkeys> passkeys, SubjectsByIdentity subjects, SessionRows rows, Site site, Clock clock) {
		this.settings = settings;
		this.store = store;
		this.changes = changes;
		this.apps = apps;
		this.passkeys = passkeys;
		this.subjects = subjects;
		this.rows = rows;
		this.site = site;
		this.clock = clock;
	}

	static boolean isShowingCodes(Candidate candidate) {
		return "".equals(candidate.notes().get(DONE));
	}

	static Candidate afterCodes(Candidate candidate) {
		return candidate.noting(DONE, "continued");
	}

	boolean isRecent(Candidate candidate) {
		return !this.settings.isStale(candidate, this.clock.instant());
	}

	Gate.Step serve(Candidate candidate, Holder holder, ActiveFlow flow) {
		SessionRow row = candidate.draft();
		if (candidate.terms().replaces() != null && steppingUp(candidate).isEmpty()) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED, "The session that was to step up has ended");
		}
		if (!isRecent(candidate)) {
			return Gate.Step.stay(candidate, signInAgain(candidate, flow));
		}
		try {
			return switch (flow.posted() ? flow.field("action").orElse("") : "totp-begin") {
				case "totp-begin" -> Gate.Step.stay(candidate, page(row, holder));
				case "totp-confirm", "verify" -> confirmApp(candidate, holder, flow);
				case "passkey-options" -> Gate.Step.stay(candidate, passkeys().creationOptions(row, holder));
				case "passkey-add" -> addPasskey(candidate, holder, flow);
				default -> Gate.Step.stay(candidate, page(row, holder).error(ErrorCodes.INVALID_REQUEST));
			};
		}
		catch (SignInException ex) {
			return Gate.Step.stay(candidate, ex.code().equals(TOO_LATE)
					? new Reply.Redirect(flow.state().gateUrl(this.site).orElseThrow()) : page(row, holder).error(ex));
		}
	}

	/**
	 * An old cookie, here or at a provider, is not enough to add a factor. A provider is
	 * asked once for a new sign-in.
	 */
	private Reply signInAgain(Candidate candidate, ActiveFlow flow) {
		SessionRow row = candidate.draft();
		boolean earlier = candidate.has(Candidate.REMEMBERED) || candidate.has(Candidate.NO_SIGN_IN);
		if (!candidate.has(Candidate.REMEMBERED)
				&& !this.settings.isStale(candidate, Instant.ofEpochSecond(row.renewedAt()))) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED,
					"The sign-in is older than auth.account.max-age, so it sets up no factor");
		}
		if (!earlier
				&& ("login".equals(flow.parameters().get("prompt")) || flow.state().asked(ClientFlows.ANEW) != null)) {
			throw new SignInException(ErrorCodes.STALE_SIGN_IN,
					"The provider reused an old sign-in when asked for a new one");
		}
		Map<String, String> parameters = new LinkedHashMap<>(flow.parameters());
		parameters.put("prompt", "login");
		flow.change((state) -> state.choosing(null).with(state.errand().with(parameters)));
		String provider = earlier ? null : row.source().provider();
		return new Reply.Redirect(Urls.withQuery(
				(provider != null) ? this.site.route("/" + provider + "/authorize") : this.site.signInUrl(), "flow",
				flow.id()));
	}

	/**
	 * Gives a person whose passkey has become their required factor their first codes.
	 */
	Gate.Step issueRecoveryCodes(Candidate candidate, Holder holder, ActiveFlow flow) {
		RecoveryCodes codes = new RecoveryCodes();
		boolean issued = this.store.change(holder, (set) -> SecondFactorPolicy.lacksRecoveryCodes(set)
				? set.withRecovery(codes.toStore(this.clock.instant().getEpochSecond())) : set);
		if (!issued) {
			return Gate.Step.pass(candidate);
		}
		this.changes.announce(holder, Change.PASSKEY_REQUIRED, flow.locale());
		return showing(codes, candidate);
	}

	private static Gate.Step showing(RecoveryCodes codes, Candidate candidate) {
		return Gate.Step.stay(candidate.noting(DONE, ""),
				Reply.page("recovery-codes").with("recoveryCodes", codes.toShow()));
	}

	private Reply.View page(SessionRow row, Holder holder) {
		return this.apps.begin(row, holder)
			.into(Reply.page("factor-setup"))
			.with("mayAddPasskey", this.passkeys.filter((all) -> all.mayBeAddedBy(row)).isPresent());
	}

	private Passkeys passkeys() {
		return this.passkeys.orElseThrow(() -> new SignInException(ErrorCodes.PASSKEY_NOT_OFFERED, "Passkeys are off"));
	}

	private Gate.Step confirmApp(Candidate candidate, Holder holder, ActiveFlow flow) {
		FactorSet.App app = this.apps.confirm(candidate.draft(), flow.field("code").orElse(""))
			.orElseThrow(() -> new SignInException(ErrorCodes.INVALID_CODE, "The code is not one of the new app's"));
		flow.claim();
		RecoveryCodes codes = new RecoveryCodes();
		this.subjects.adding(candidate.draft());
		this.changes.endingOtherSessions(holder, kept(candidate),
				() -> this.store.change(holder, (set) -> first(set, set.withApp(app), codes)));
		this.changes.announce(holder, Change.AUTHENTICATOR_APP_ADDED, flow.locale());
		FactorChanges.afterwards(() -> this.apps.endSetUp(candidate.draft()));
		return done(candidate, holder, Assurance.ONE_TIME_CODE, codes);
	}

	private Gate.Step addPasskey(Candidate candidate, Holder holder, ActiveFlow flow) {
		flow.claim();
		RecoveryCodes codes = new RecoveryCodes();
		Passkey passkey = passkeys().made(candidate.draft(), flow.request(), flow.locale());
		this.subjects.adding(candidate.draft());
		this.changes.endingOtherSessions(holder, kept(candidate), () -> passkeys().add(passkey, holder, flow.locale(),
				(before, after) -> first(before, after.requiringPasskey(), codes)));
		return done(candidate, holder, passkey.method(), codes);
	}

	/** Of two people who race for it, the second must pass the first one's factor. */
	private FactorSet first(FactorSet before, FactorSet after, RecoveryCodes codes) {
		if (before.hasAny()) {
			throw new SignInException(TOO_LATE, "A factor was set up meanwhile");
		}
		return after.withRecovery(codes.toStore(this.clock.instant().getEpochSecond())).forgettingBrowsers();
	}

	/**
	 * The session that steps up ends now, and not when the person has read the codes,
	 * since a copy of its cookie has passed no factor.
	 */
	private Gate.Step done(Candidate candidate, Holder holder, String method, RecoveryCodes codes) {
		SessionRow row = candidate.draft();
		Candidate done = candidate.with(row.with(row.assurance().plus(method)))
			.trusting(holder.name())
			.noting(SecondFactorPolicy.PASSED + holder.name(), "")
			// The set-up itself has ended that session.
			.noting(Candidate.FROM_SESSION, "");
		return showing(codes, endSteppingUp(candidate) ? done.with(Candidate.Terms.DEFAULT) : done);
	}

	private boolean endSteppingUp(Candidate candidate) {
		String old = candidate.terms().replaces();
		AtomicBoolean ended = new AtomicBoolean();
		if (old != null) {
			FactorChanges.afterwards(() -> ended.set(this.rows.revoke(old, SessionRevokedEvent.Reason.REPLACED)));
		}
		return ended.get();
	}

	private SessionRow kept(Candidate candidate) {
		return steppingUp(candidate).orElseGet(candidate::draft);
	}

	private Optional<SessionRow> steppingUp(Candidate candidate) {
		return Optional.ofNullable(candidate.terms().replaces()).flatMap(this.rows::find).map(SessionRows.Stored::row);
	}

}
