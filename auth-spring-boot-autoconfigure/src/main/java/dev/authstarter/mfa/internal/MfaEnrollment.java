package dev.authstarter.mfa.internal;

import java.time.Clock;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.authstarter.factor.FactorChangedEvent.Change;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.factor.internal.SubjectsByIdentity;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.passkey.internal.Passkeys;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;

/**
 * The page on which a person who must have a second factor sets up their first, before
 * any session exists.
 */
public final class MfaEnrollment {

	static final String FACTOR_EXISTS = "factor_exists";

	private static final String CODES_STATE = "set-up";

	private final FactorSettings settings;

	private final FactorRepository factors;

	private final FactorChanges changes;

	private final TotpService totp;

	private final Optional<Passkeys> passkeys;

	private final SubjectsByIdentity subjects;

	private final SessionRepository sessions;

	private final Site site;

	private final Clock clock;

	public MfaEnrollment(FactorSettings settings, FactorRepository factors, FactorChanges changes, TotpService totp,
			Optional<Passkeys> passkeys, SubjectsByIdentity subjects, SessionRepository sessions, Site site,
			Clock clock) {
		this.settings = settings;
		this.factors = factors;
		this.changes = changes;
		this.totp = totp;
		this.passkeys = passkeys;
		this.subjects = subjects;
		this.sessions = sessions;
		this.site = site;
		this.clock = clock;
	}

	static boolean isShowingCodes(PendingSignInState pending) {
		return "".equals(pending.attributes().get(CODES_STATE));
	}

	static PendingSignInState afterCodes(PendingSignInState pending) {
		return pending.withAttribute(CODES_STATE, "continued");
	}

	boolean isRecent(PendingSignInState pending) {
		return !this.settings.isStale(pending, this.clock.instant());
	}

	BuiltInSignInStep.StepResult serve(PendingSignInState pending, FactorOwner owner, ActiveFlow flow) {
		SessionRow row = pending.draft();
		if (pending.options().replaces() != null && stepUpSession(pending).isEmpty()) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED, "The session that was to step up has ended");
		}
		if (!isRecent(pending)) {
			return BuiltInSignInStep.StepResult.respond(pending, reauthenticate(pending, flow));
		}
		try {
			return switch (flow.posted() ? flow.field("action").orElse("") : "totp-begin") {
				case "totp-begin" -> BuiltInSignInStep.StepResult.respond(pending, page(row, owner));
				case "totp-confirm", "verify" -> confirmApp(pending, owner, flow);
				case "passkey-options" ->
					BuiltInSignInStep.StepResult.respond(pending, passkeys().creationOptions(row, owner));
				case "passkey-add" -> addPasskey(pending, owner, flow);
				default ->
					BuiltInSignInStep.StepResult.respond(pending, page(row, owner).error(ErrorCodes.INVALID_REQUEST));
			};
		}
		catch (SignInException ex) {
			return BuiltInSignInStep.StepResult.respond(pending, ex.code().equals(FACTOR_EXISTS)
					? new Reply.Redirect(flow.state().stepUrl(this.site).orElseThrow()) : page(row, owner).error(ex));
		}
	}

	/**
	 * An old cookie, here or at a provider, is not enough to add a factor. A provider is
	 * asked once for a new sign-in.
	 */
	private Reply reauthenticate(PendingSignInState pending, ActiveFlow flow) {
		SessionRow row = pending.draft();
		boolean earlier = pending.has(PendingSignInState.REMEMBERED) || pending.has(PendingSignInState.REPLACEMENT);
		if (!pending.has(PendingSignInState.REMEMBERED)
				&& !this.settings.isStale(pending, Instant.ofEpochSecond(row.renewedAt()))) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED,
					"The sign-in is older than auth.account.max-age, so it sets up no factor");
		}
		if (!earlier && ("login".equals(flow.parameters().get("prompt"))
				|| flow.state().clientParameter(ClientFlowHandler.FORCE_LOGIN) != null)) {
			throw new SignInException(ErrorCodes.STALE_SIGN_IN,
					"The provider reused an old sign-in when asked for a new one");
		}
		Map<String, String> parameters = new LinkedHashMap<>(flow.parameters());
		parameters.put("prompt", "login");
		flow.change((state) -> state.choosing(null).with(state.request().with(parameters)));
		String provider = earlier ? null : row.source().provider();
		return new Reply.Redirect(Urls.withQuery(
				(provider != null) ? this.site.route("/" + provider + "/authorize") : this.site.signInUrl(), "flow",
				flow.id()));
	}

	/**
	 * Gives a person whose passkey has become their required factor their first codes.
	 */
	BuiltInSignInStep.StepResult issueRecoveryCodes(PendingSignInState pending, FactorOwner owner, ActiveFlow flow) {
		RecoveryCodes codes = new RecoveryCodes();
		boolean issued = this.factors.update(owner, (set) -> MfaPolicy.lacksRecoveryCodes(set)
				? set.withRecovery(codes.hashed(this.clock.instant().getEpochSecond())) : set);
		if (!issued) {
			return BuiltInSignInStep.StepResult.proceed(pending);
		}
		this.changes.publish(owner, Change.PASSKEY_REQUIRED, flow.locale());
		return showCodes(codes, pending);
	}

	private static BuiltInSignInStep.StepResult showCodes(RecoveryCodes codes, PendingSignInState pending) {
		return BuiltInSignInStep.StepResult.respond(pending.withAttribute(CODES_STATE, ""),
				Reply.page("recovery-codes").with("recoveryCodes", codes.plainText()));
	}

	private Reply.View page(SessionRow row, FactorOwner owner) {
		return this.totp.beginEnrollment(row, owner)
			.into(Reply.page("factor-setup"))
			.with("mayAddPasskey", this.passkeys.filter((all) -> all.canRegister(row)).isPresent());
	}

	private Passkeys passkeys() {
		return this.passkeys.orElseThrow(() -> new SignInException(ErrorCodes.PASSKEY_NOT_OFFERED, "Passkeys are off"));
	}

	private BuiltInSignInStep.StepResult confirmApp(PendingSignInState pending, FactorOwner owner, ActiveFlow flow) {
		FactorSet.Totp totp = this.totp.confirmEnrollment(pending.draft(), flow.field("code").orElse(""))
			.orElseThrow(() -> new SignInException(ErrorCodes.INVALID_CODE, "The code is not one of the new app's"));
		flow.preventDuplicateSubmit();
		RecoveryCodes codes = new RecoveryCodes();
		this.subjects.beforeSave(pending.draft());
		this.changes.applyAndRevokeOtherSessions(owner, sessionToKeep(pending),
				() -> this.factors.update(owner, (set) -> asFirstFactor(set, set.withApp(totp), codes)));
		this.changes.publish(owner, Change.AUTHENTICATOR_APP_ADDED, flow.locale());
		FactorChanges.bestEffort(() -> this.totp.endEnrollment(pending.draft()));
		return enrolled(pending, owner, Assurance.ONE_TIME_CODE, codes);
	}

	private BuiltInSignInStep.StepResult addPasskey(PendingSignInState pending, FactorOwner owner, ActiveFlow flow) {
		flow.preventDuplicateSubmit();
		RecoveryCodes codes = new RecoveryCodes();
		Passkey passkey = passkeys().verifyRegistration(pending.draft(), flow.request(), flow.locale());
		this.subjects.beforeSave(pending.draft());
		this.changes.applyAndRevokeOtherSessions(owner, sessionToKeep(pending), () -> passkeys().add(passkey, owner,
				flow.locale(), (before, after) -> asFirstFactor(before, after.withPasskeyRequired(), codes)));
		return enrolled(pending, owner, passkey.amr(), codes);
	}

	/** Of two people who race for it, the second must pass the first one's factor. */
	private FactorSet asFirstFactor(FactorSet before, FactorSet after, RecoveryCodes codes) {
		if (before.hasAny()) {
			throw new SignInException(FACTOR_EXISTS, "A factor was set up meanwhile");
		}
		return after.withRecovery(codes.hashed(this.clock.instant().getEpochSecond())).withoutRememberedBrowsers();
	}

	/**
	 * The session that steps up ends now, and not when the person has read the codes,
	 * since a copy of its cookie has passed no factor.
	 */
	private BuiltInSignInStep.StepResult enrolled(PendingSignInState pending, FactorOwner owner, String method,
			RecoveryCodes codes) {
		SessionRow row = pending.draft();
		PendingSignInState done = pending.with(row.with(row.assurance().withFactor(method)))
			.withProvenAccount(owner.key())
			.withAttribute(MfaPolicy.PASSED + owner.key(), "")
			// The set-up itself has ended that session.
			.withAttribute(PendingSignInState.FROM_SESSION, "");
		return showCodes(codes,
				revokeStepUpSession(pending) ? done.with(PendingSignInState.SessionOptions.DEFAULT) : done);
	}

	private boolean revokeStepUpSession(PendingSignInState pending) {
		String old = pending.options().replaces();
		AtomicBoolean ended = new AtomicBoolean();
		if (old != null) {
			FactorChanges.bestEffort(() -> ended.set(this.sessions.revoke(old, SessionRevokedEvent.Reason.REPLACED)));
		}
		return ended.get();
	}

	private SessionRow sessionToKeep(PendingSignInState pending) {
		return stepUpSession(pending).orElseGet(pending::draft);
	}

	private Optional<SessionRow> stepUpSession(PendingSignInState pending) {
		return Optional.ofNullable(pending.options().replaces())
			.flatMap(this.sessions::findSnapshot)
			.map(SessionRepository.Snapshot::row);
	}

}
