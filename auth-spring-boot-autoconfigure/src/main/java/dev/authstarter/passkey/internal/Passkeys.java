package dev.authstarter.passkey.internal;

import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

import dev.authstarter.factor.FactorChangedEvent.Change;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.web.internal.account.DeviceNames;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/** Adds, uses and removes passkeys. */
public final class Passkeys {

	private static final int MAX_PASSKEYS = 20;

	private static final int MAX_NAME = 64;

	private final WebAuthnRelyingParty relyingParty;

	private final WebAuthnChallenges webAuthnChallenges;

	private final FactorRepository factors;

	private final FactorChanges changes;

	private final DeviceNames devices;

	private final SessionCodec codec;

	private final Set<String> forProviders;

	private final Function<StoredIdentity, Optional<String>> tenures;

	private final Predicate<Passkey> methodExists;

	private final Clock clock;

	public Passkeys(WebAuthnRelyingParty relyingParty, WebAuthnChallenges webAuthnChallenges, FactorRepository factors,
			FactorChanges changes, DeviceNames devices, SessionCodec codec, Set<String> forProviders,
			Function<StoredIdentity, Optional<String>> tenures, Predicate<Passkey> methodExists, Clock clock) {
		this.methodExists = methodExists;
		this.relyingParty = relyingParty;
		this.webAuthnChallenges = webAuthnChallenges;
		this.factors = factors;
		this.changes = changes;
		this.devices = devices;
		this.codec = codec;
		this.forProviders = forProviders;
		this.tenures = tenures;
		this.clock = clock;
	}

	/** Whether the holder of this session, or of this parked sign-in, may add one. */
	public boolean canRegister(SessionRow row) {
		// After replace into another subject, the kept identity is somebody else's.
		boolean switched = row.ancestry() != null && !row.ancestry().subject().equals(row.subject())
				&& row.assurance().authTime() == 0;
		return !switched && this.codec.hasStableSubject(row)
				&& StoredIdentity.of(row).filter(this::isAllowedFor).isPresent();
	}

	/** Whether the identity with which it was added could still sign in by itself. */
	boolean hasItsMethod(Passkey passkey) {
		return isAllowedFor(passkey.identity()) && this.methodExists.test(passkey);
	}

	/** Only a try shows that the application no longer knows its identity. */
	public boolean isKnownToSignIn(Passkey passkey) {
		return !passkey.refused() && hasItsMethod(passkey);
	}

	boolean anySignsIn(String subject) {
		return this.factors.get(this.factors.ownerOf(subject))
			.passkeys()
			.stream()
			.anyMatch((passkey) -> passkey.subject().equals(subject) && isKnownToSignIn(passkey));
	}

	private boolean isAllowedFor(StoredIdentity identity) {
		return this.forProviders.contains(identity.provider());
	}

	public Reply creationOptions(SessionRow row, FactorOwner owner) {
		StoredIdentity identity = identityOf(row);
		FactorSet set = this.factors.getOrCreate(owner);
		requireRoom(set);
		return Reply.json(
				this.relyingParty.creationOptions(this.webAuthnChallenges.issue("create " + row.id()), set, identity));
	}

	/** The new passkey in the form's {@code credential}, checked and not yet added. */
	public Passkey verifyRegistration(SessionRow row, HttpServletRequest request, Locale locale) {
		StoredIdentity identity = identityOf(row);
		WebAuthnRelyingParty.RegisteredCredential registeredCredential = this.relyingParty
			.verifyRegistration(credential(request));
		spend(registeredCredential.challenge(), "create " + row.id());
		String name = name(request).orElseGet(() -> this.devices.of(Requests.userAgent(request), locale));
		return new Passkey(registeredCredential.id(), name, row.subject(), identity,
				this.tenures.apply(identity).orElse(null), registeredCredential.key(),
				registeredCredential.transports(), registeredCredential.syncable(), registeredCredential.counter(),
				now(), 0, false);
	}

	/**
	 * Adds what {@link #verifyRegistration} gave.
	 * @param alsoInOneStep a further change, made together with this one; it may throw to
	 * refuse both
	 */
	public void add(Passkey passkey, FactorOwner owner, Locale locale, BinaryOperator<FactorSet> alsoInOneStep) {
		this.factors.update(owner, (set) -> {
			requireRoom(set);
			if (set.userHandle().isEmpty() || set.passkey(passkey.id()).isPresent()) {
				throw invalid("It is there already, or all factors were removed meanwhile");
			}
			return alsoInOneStep.apply(set, set.with(passkey));
		});
		this.changes.publish(owner, Change.PASSKEY_ADDED, locale);
	}

	private StoredIdentity identityOf(SessionRow row) {
		return StoredIdentity.of(row)
			.filter((any) -> canRegister(row))
			.orElseThrow(() -> new SignInException(ErrorCodes.PASSKEY_NOT_OFFERED,
					"The session's provider is not in the passkey provider's for-providers"));
	}

	private static void requireRoom(FactorSet set) {
		if (set.passkeys().size() >= MAX_PASSKEYS) {
			throw new SignInException("too_many_passkeys", "A person may have " + MAX_PASSKEYS);
		}
	}

	/** Plain text of bounded length, with nothing that turns the line round. */
	public static Optional<String> name(HttpServletRequest request) {
		return Requests.field(request, "name")
			.map((typed) -> typed.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202a-\\u202e\\u2066-\\u2069]", " ").strip())
			.map((text) -> text.substring(0,
					text.offsetByCodePoints(0, Math.min(MAX_NAME, text.codePointCount(0, text.length())))))
			.filter(StringUtils::hasText);
	}

	/**
	 * WebAuthn's request options.
	 * @param allowed none, to let the person choose among all that they have
	 */
	public Reply requestOptions(Flow flow, List<Passkey> allowed) {
		Map<String, Object> options = new TreeMap<>(
				this.relyingParty.requestOptions(this.webAuthnChallenges.issue("get " + flow.id()), allowed));
		options.put("flow", flow.id());
		return Reply.json(options);
	}

	/**
	 * The passkey that signed the form's {@code credential}.
	 * @param expected null if it is the passkey that says who is there
	 */
	public Passkey verifyAssertion(ActiveFlow flow, @Nullable FactorOwner expected) {
		WebAuthnRelyingParty.Assertion assertion = this.relyingParty.parseAssertion(credential(flow.request()));
		FactorOwner found = Optional.ofNullable(expected)
			.or(() -> assertion.userHandle().flatMap(this.factors::ownerOfUserHandle))
			.orElseThrow(() -> invalid("Its user handle is missing or unknown"));
		FactorSet set = this.factors.get(found);
		// WebAuthn §7.2, step 6. The library leaves it to us.
		Passkey passkey = set.passkey(assertion.id())
			.filter((any) -> assertion.userHandle().map(set.userHandle()::equals).orElse(true))
			.orElseThrow(() -> invalid("It is not this person's, or was removed"));
		FactorOwner owner = (expected != null) ? expected : this.factors.ownerOf(passkey.subject());
		if (!owner.key().equals(found.key())) {
			throw invalid("Its subject's factors are now those of another address");
		}
		this.relyingParty.verifyAssertion(assertion, passkey);
		flow.preventDuplicateSubmit();
		spend(assertion.challenge(), "get " + flow.id());
		// A sign-in counts as a use only once the application has accepted it.
		long usedAt = (expected != null) ? now() : 0;
		this.factors.update(owner, (current) -> {
			Passkey stored = current.passkey(passkey.id()).orElseThrow(() -> invalid("It was removed"));
			return current.with(counted(stored, assertion).withLastUse(usedAt)).linkedTo(owner);
		});
		return passkey.withCounter(assertion.counter(), assertion.syncable()).withLastUse(now());
	}

	/** Changes what is noted about a passkey, if it is still there. */
	void amend(String place, String id, UnaryOperator<Passkey> change) {
		this.factors.updateWithoutLinking(new FactorOwner(place, "", null),
				(set) -> set.passkey(id).map(change).map(set::with).orElse(set));
	}

	/** Where {@link #find} finds a passkey that has just signed in. */
	String placeOf(Passkey passkey) {
		return this.factors.ownerOf(passkey.subject()).key();
	}

	Optional<Passkey> find(String place, String id) {
		return this.factors.get(new FactorOwner(place, "", null)).passkey(id);
	}

	/**
	 * A counter that does not rise hints at a clone, but the copies of a synced passkey
	 * each count for themselves.
	 */
	private Passkey counted(Passkey passkey, WebAuthnRelyingParty.Assertion assertion) {
		Passkey used = passkey.withCounter(assertion.counter(), assertion.syncable());
		if (!used.syncable() && used.counter() <= passkey.counter() && passkey.counter() > 0) {
			throw invalid("Its counter did not rise, so it may have been cloned");
		}
		return used;
	}

	private void spend(String challenge, String context) {
		if (!this.webAuthnChallenges.consume(challenge, context)) {
			throw invalid("Its challenge is used, expired, or for another flow or session");
		}
	}

	/**
	 * What removes the passkey; empty if there is none such. A refusal comes now, before
	 * anything is done for the removal's sake.
	 * @param required whether the person must keep a second factor
	 */
	public Optional<Runnable> removal(FactorOwner owner, String id, boolean required, Locale locale) {
		FactorSet found = this.factors.get(owner);
		return without(found, id, required).equals(found) ? Optional.empty() : Optional.of(() -> {
			if (this.factors.update(owner, (set) -> without(set, id, required))) {
				this.changes.publish(owner, Change.PASSKEY_REMOVED, locale);
			}
		});
	}

	private static FactorSet without(FactorSet set, String id, boolean required) {
		FactorSet rest = set.withoutPasskey(id);
		if ((required || set.isOn()) && set.hasAny() && !rest.hasAny()) {
			throw new SignInException("last_factor", "That passkey is the only second factor");
		}
		return rest;
	}

	private static String credential(HttpServletRequest request) {
		return Requests.field(request, "credential").orElseThrow(() -> invalid("The field credential is missing"));
	}

	static SignInException invalid(String detail) {
		return new SignInException(ErrorCodes.INVALID_PASSKEY, detail);
	}

	private long now() {
		return this.clock.instant().getEpochSecond();
	}

}
