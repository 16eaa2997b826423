package dev.authstarter.passkey.internal;

import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.factor.internal.PasskeyCeremonies;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Claimant;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.FailedAttempt;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.account.DeviceNames;
import dev.authstarter.web.internal.page.PageMessages;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** Runs the WebAuthn ceremonies against the stored passkeys. */
final class WebAuthnCeremonies implements PasskeyCeremonies {

	private final WebAuthnRelyingParty relyingParty;

	private final WebAuthnChallenges challenges;

	private final PasskeyEligibility eligibility;

	private final FactorRepository factors;

	private final DeviceNames deviceNames;

	private final Clock clock;

	WebAuthnCeremonies(WebAuthnRelyingParty relyingParty, WebAuthnChallenges challenges, PasskeyEligibility eligibility,
			FactorRepository factors, PageMessages messages, AuthClock clock) {
		this.relyingParty = relyingParty;
		this.challenges = challenges;
		this.eligibility = eligibility;
		this.factors = factors;
		this.deviceNames = new DeviceNames(messages);
		this.clock = clock.get();
	}

	@Override
	public boolean canRegister(SessionRow row) {
		return this.eligibility.registrant(row).isPresent();
	}

	@Override
	public Map<String, Object> creationOptions(SessionRow row, FactorOwner owner) {
		StoredIdentity identity = registrant(row);
		FactorSet set = this.factors.getOrCreate(owner);
		set.requireRoomForPasskey();
		return this.relyingParty.creationOptions(this.challenges.issue("create " + row.id()), set, identity);
	}

	@Override
	public Passkey verifyRegistration(SessionRow row, HttpServletRequest request, Locale locale) {
		StoredIdentity identity = registrant(row);
		WebAuthnRelyingParty.RegisteredCredential created = this.relyingParty.verifyRegistration(credential(request));
		consume(created.challenge(), "create " + row.id());
		String typed = AccountRequest.displayName(request);
		String name = typed.isEmpty() ? this.deviceNames.of(Requests.userAgent(request), locale) : typed;
		return new Passkey(created.id(), name, row.subject(), identity, this.eligibility.generationOf(identity),
				created.key(), created.transports(), created.syncable(), created.counter(), now(), 0, false);
	}

	private StoredIdentity registrant(SessionRow row) {
		return this.eligibility.registrant(row)
			.orElseThrow(() -> new SignInException(ErrorCodes.PASSKEY_NOT_OFFERED,
					"The session's provider is not in the passkey provider's for-providers"));
	}

	@Override
	public Reply requestOptions(Flow flow, List<Passkey> allowed) {
		// The page's own form may be in flight, so this must not rewrite the flow cookie.
		ActiveFlow.of(flow).readOnly();
		String challenge = this.challenges.issue("get " + flow.id());
		Map<String, Object> options = new TreeMap<>(this.relyingParty.requestOptions(challenge, allowed));
		options.put("flow", flow.id());
		return Reply.json(options);
	}

	@Override
	public Passkey verifyAssertion(Flow flow, @Nullable FactorOwner expected) {
		WebAuthnRelyingParty.Assertion assertion = this.relyingParty.parseAssertion(credential(flow.request()));
		Signed signed = asAttempt(flow, () -> verifySignature(assertion, expected, flow));
		flow.preventDuplicateSubmit();
		// An expired challenge is not a wrong credential.
		consume(assertion.challenge(), "get " + flow.id());
		// As a first factor, it counts as used only once the application accepts the
		// sign-in.
		long usedAt = (expected != null) ? now() : 0;
		FactorOwner owner = signed.owner();
		asAttempt(flow, () -> this.factors.update(owner,
				(set) -> set.with(checkCounter(find(assertion, set), assertion).withLastUse(usedAt)).linkedTo(owner)));
		return signed.passkey().withCounter(assertion.counter(), assertion.syncable()).withLastUse(now());
	}

	private Signed verifySignature(WebAuthnRelyingParty.Assertion assertion, @Nullable FactorOwner expected,
			Flow flow) {
		FactorOwner found = (expected != null) ? expected
				: assertion.userHandle()
					.flatMap(this.factors::ownerOfUserHandle)
					.orElseThrow(() -> invalid("The passkey's user handle is missing or unknown"));
		Passkey passkey = find(assertion, this.factors.get(found));
		if (expected == null) {
			Claimant.named(passkey.identity().toIdentity()).saveTo(flow.request());
		}
		FactorOwner owner = (expected != null) ? expected : this.factors.ownerOf(passkey.subject());
		if (!owner.key().equals(found.key())) {
			throw invalid(
					"The MFA factors of the passkey's subject now belong to another email address or phone number");
		}
		this.relyingParty.verifyAssertion(assertion, passkey);
		return new Signed(passkey, owner);
	}

	private static <T> T asAttempt(Flow flow, Supplier<T> check) {
		return FailedAttempt.recordIfThrown(flow.request(), FailedAttempt::badCredentials, check);
	}

	/** WebAuthn §7.2, step 6, which webauthn4j leaves to its caller. */
	private static Passkey find(WebAuthnRelyingParty.Assertion assertion, FactorSet set) {
		Optional<Passkey> passkey = set.passkey(assertion.id());
		if (passkey.isEmpty() || !assertion.userHandle().orElse(set.userHandle()).equals(set.userHandle())) {
			throw invalid("The passkey does not belong to this user, or was removed");
		}
		return passkey.get();
	}

	/**
	 * A signature counter that does not increase suggests a cloned authenticator
	 * (WebAuthn §6.1.1), except that each copy of a synced passkey counts separately.
	 */
	private static Passkey checkCounter(Passkey passkey, WebAuthnRelyingParty.Assertion assertion) {
		Passkey used = passkey.withCounter(assertion.counter(), assertion.syncable());
		if (!used.syncable() && used.counter() <= passkey.counter() && passkey.counter() > 0) {
			throw invalid("The passkey's signature counter did not increase, so it may have been cloned");
		}
		return used;
	}

	private void consume(String challenge, String context) {
		if (!this.challenges.consume(challenge, context)) {
			throw invalid(
					"The WebAuthn challenge was already used, has expired, or belongs to another sign-in flow or session");
		}
	}

	private static String credential(HttpServletRequest request) {
		return Requests.field(request, "credential").orElseThrow(() -> invalid("The form field credential is missing"));
	}

	private static SignInException invalid(String detail) {
		return new SignInException(ErrorCodes.INVALID_PASSKEY, detail);
	}

	private long now() {
		return this.clock.instant().getEpochSecond();
	}

	private record Signed(Passkey passkey, FactorOwner owner) {
	}

}
