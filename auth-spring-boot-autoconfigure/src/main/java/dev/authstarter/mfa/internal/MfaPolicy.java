package dev.authstarter.mfa.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.authstarter.factor.internal.FactorChangeRule;
import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.SubjectsByAddress;
import dev.authstarter.factor.internal.SubjectsByIdentity;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionSourceCustomizer;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.MfaTrust;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/**
 * The rule of MFA: once an account has a second factor, or the application has required
 * one, a first factor alone gets no token and changes nothing that is stored.
 * <p>
 * Sign-in, {@code replace} and setting a password use {@link #nextRequirement}; renewal
 * and refresh use {@link #allowsRenewal}; changing factors and linking use
 * {@link FactorChangeRule}. The only exceptions are {@code skip-for} and a remembered
 * browser, which yield a token but allow no change.
 */
final class MfaPolicy implements SessionPolicy, SessionSourceCustomizer {

	/**
	 * Followed by an owner's key: the sign-in has verified one of that owner's factors.
	 */
	static final String VERIFIED = "factor-passed ";

	private final MfaProperties properties;

	private final FactorSettings settings;

	private final FactorRepository factors;

	private final SubjectsByAddress addresses;

	private final SubjectsByIdentity identities;

	private final SessionCodec codec;

	private final List<MfaTrust> trusts;

	MfaPolicy(MfaProperties properties, FactorSettings settings, FactorRepository factors, SubjectsByAddress addresses,
			SubjectsByIdentity identities, SessionCodec codec, List<MfaTrust> trusts) {
		this.trusts = trusts;
		this.properties = properties;
		this.settings = settings;
		this.factors = factors;
		this.addresses = addresses;
		this.identities = identities;
		this.codec = codec;
	}

	/** What a pending sign-in must do next; empty if it may proceed. */
	Optional<Requirement> nextRequirement(PendingSignInState pending, boolean stepUp, Predicate<FactorSet> remembered) {
		SessionRow row = pending.draft();
		boolean maySkip = !stepUp && !pending.setsPassword();
		if (maySkip && pending.has(PendingSignInState.FIRST_FACTOR_VERIFIED) && skips(row.source().provider())) {
			return Optional.empty();
		}
		Evaluation evaluation = new Evaluation(pending, stepUp || this.settings.isRequiredFor(row),
				(set) -> maySkip && set.enrolledAt().isPresent() && remembered.test(set));
		if (!this.codec.hasStableSubject(row)) {
			return forSessionWithoutSubject(evaluation);
		}
		Optional<Requirement> own = forOwnAccount(evaluation);
		if (own.isPresent() || !pending.setsPassword()) {
			return own;
		}
		// A new password signs in to every account of its address.
		return firstUnverified(accountsOf(pending),
				new Evaluation(pending, this.settings.mfaRequired(), (set) -> false));
	}

	private Optional<Requirement> forOwnAccount(Evaluation evaluation) {
		SessionRow row = evaluation.pending().draft();
		FactorOwner owner = this.factors.ownerOf(row, evaluation.required());
		Optional<Requirement> atNewAddress = this.factors.newAddressOwnerOf(row, evaluation.required())
			.filter((address) -> !evaluation.pending().has(VERIFIED + address.key()))
			.map(Requirement::verify);
		if (row.assurance().includesEnrolledFactor()) {
			return atNewAddress;
		}
		FactorSet set = this.factors.get(owner);
		if (!set.hasAny()) {
			return evaluation.required() ? Optional.of(new Requirement(owner, true)) : Optional.empty();
		}
		Requirement verify = Requirement.verify(owner);
		boolean skipped = evaluation.skips().test(set) && atNewAddress.stream().allMatch(verify::equals);
		return (evaluation.enforces(set) && !skipped) ? Optional.of(verify) : Optional.empty();
	}

	/**
	 * Requires the factors of the accounts that the identity has signed in to. An
	 * onboarding session needs them only to set a password, since the session that
	 * replaces it is checked.
	 */
	private Optional<Requirement> forSessionWithoutSubject(Evaluation evaluation) {
		PendingSignInState pending = evaluation.pending();
		SessionRow row = pending.draft();
		boolean onboarding = this.codec.isPathRestricted(row);
		boolean verifiedEarlier = pending.has(PendingSignInState.FACTOR_PASSED_FOR + row.subject())
				|| (pending.has(PendingSignInState.REPLACEMENT) && row.assurance().hasSecondFactor());
		if ((onboarding && !pending.setsPassword()) || verifiedEarlier) {
			return Optional.empty();
		}
		List<FactorOwner> accounts = accountsOf(pending);
		if (evaluation.required() && !onboarding && !pending.has(PendingSignInState.RESPONSE)
				&& accounts.stream().map(this.factors::get).noneMatch(FactorSet::hasAny)) {
			throw new SignInException(ErrorCodes.NO_LASTING_SUBJECT,
					"MFA is required, but the session type '%s' has no @SessionSubject".formatted(row.type()));
		}
		return firstUnverified(accounts, evaluation);
	}

	private Optional<Requirement> firstUnverified(List<FactorOwner> accounts, Evaluation evaluation) {
		PendingSignInState pending = evaluation.pending();
		for (FactorOwner owner : accounts) {
			if (owner.subject().equals(pending.subject()) || pending.has(VERIFIED + owner.key())
					|| pending.has(PendingSignInState.FACTOR_PASSED_FOR + owner.subject())) {
				continue;
			}
			FactorSet set = this.factors.get(owner);
			if (evaluation.enforces(set) && !evaluation.skips().test(set)) {
				return Optional.of(Requirement.verify(owner));
			}
		}
		return Optional.empty();
	}

	/**
	 * A user who registers, and gets an account or onboarding from the handler, does not
	 * need the factors of the account that an earlier password at that address had.
	 */
	private List<FactorOwner> accountsOf(PendingSignInState pending) {
		SessionRow row = pending.draft();
		boolean registering = pending.setsPassword()
				&& pending.pendingChanges().containsKey(AuthenticationResult.REGISTERED)
				&& (this.codec.hasStableSubject(row) || this.codec.isPathRestricted(row));
		String former = registering ? this.identities.previousSubjectOf(row).orElse(null) : null;
		return this.identities.ownersOf(row).stream().filter((owner) -> !owner.subject().equals(former)).toList();
	}

	/**
	 * Records a verified factor. Another account's does not raise this session's
	 * {@code amr}.
	 */
	PendingSignInState verified(PendingSignInState pending, FactorOwner owner, String amr) {
		PendingSignInState verified = withFactor(pending, owner, amr);
		boolean another = !owner.subject().equals(pending.subject()) && this.codec.hasStableSubject(pending.draft());
		return another ? verified.with(pending.draft()) : verified;
	}

	static PendingSignInState withFactor(PendingSignInState pending, FactorOwner owner, String amr) {
		return pending.with(pending.draft().with(pending.draft().assurance().withFactor(amr)))
			.withProvenAccount(owner.key())
			.withAttribute(VERIFIED + owner.key(), "");
	}

	/**
	 * Records that the handler requires this user's factors, or that their passkey has
	 * satisfied a step-up.
	 */
	void recordReliance(SessionRow row, boolean stepUp) {
		boolean byHandler = FactorSettings.isRequiredByHandler(row);
		if (byHandler || (stepUp && row.assurance().hasSecondFactor())) {
			for (FactorOwner owner : ownersOf(row, true)) {
				this.factors.updateWithoutLinking(owner,
						(set) -> (byHandler || !set.hasMfa()) ? set.asReliedOn() : set);
			}
		}
	}

	/** The user, if a passkey is their required factor and has no recovery codes yet. */
	Optional<FactorOwner> ownerWithoutRecoveryCodes(SessionRow row) {
		if (!row.assurance().hasSecondFactor() || !this.codec.hasStableSubject(row)) {
			return Optional.empty();
		}
		FactorOwner owner = this.factors.ownerOf(row, true);
		FactorSet set = this.factors.get(owner);
		return (set.lacksRecoveryCodes() && this.settings.requiresMfaForChanges(row, set)) ? Optional.of(owner)
				: Optional.empty();
	}

	/**
	 * Enrolling a factor revokes its subject's sessions. This revokes those that it
	 * cannot reach: imported sessions, sessions without a subject, and sessions that
	 * began while MFA was off.
	 */
	@Override
	public boolean allowsRenewal(SessionRow row) {
		String provider = row.source().provider();
		boolean apiKey = row.delivery() == SessionRow.Delivery.TOKEN && provider == null;
		if (apiKey || row.assurance().includesEnrolledFactor() || this.codec.isPathRestricted(row) || skips(provider)) {
			return true;
		}
		boolean optional = !this.settings.mfaRequired();
		if (optional && Boolean.TRUE.equals(row.source().mfaEnforced()) && this.codec.hasStableSubject(row)) {
			return true;
		}
		Stream<FactorOwner> owners = ownersOf(row, this.settings.isRequiredFor(row)).stream();
		if (row.delivery() == SessionRow.Delivery.CLIENT && provider == null) {
			// An imported session has the subject that OpenAuth gave it, not its
			// record's.
			owners = Stream.concat(owners, this.codec.subjectOfRecord(row).map(this.addresses::ownerOf).stream());
			return optional && owners.map(this.factors::get).noneMatch(FactorSet::protectsChanges);
		}
		List<FactorSet> sets = owners.map(this.factors::get).toList();
		boolean mayBeRemembered = this.properties.rememberBrowser() != null
				&& sets.stream().anyMatch((set) -> set.enrolledAt().orElse(Long.MAX_VALUE) <= row.createdAt());
		return mayBeRemembered || (optional && sets.stream().noneMatch(FactorSet::hasMfa));
	}

	/** Lets {@link #allowsRenewal} skip the store for most sessions. */
	@Override
	public SessionRow.Source customize(SessionRow.Source source, HttpServletRequest request,
			HttpServletResponse response) {
		return source.withMfaEnforced();
	}

	private boolean skips(@Nullable String provider) {
		return this.properties.skips(provider)
				|| (provider != null && this.trusts.stream().anyMatch((trust) -> trust.enforcesOwnMfa(provider)));
	}

	private List<FactorOwner> ownersOf(SessionRow row, boolean required) {
		return this.codec.hasStableSubject(row) ? List.of(this.factors.ownerOf(row, required))
				: this.identities.ownersOf(row);
	}

	/** A pending sign-in must verify one of the owner's factors, or enroll the first. */
	record Requirement(FactorOwner owner, boolean enroll) {

		static Requirement verify(FactorOwner owner) {
			return new Requirement(owner, false);
		}

	}

	private record Evaluation(PendingSignInState pending, boolean required, Predicate<FactorSet> skips) {

		boolean enforces(FactorSet set) {
			return set.isEnforced(this.required) || (this.pending.setsPassword() && set.reliedOn());
		}

	}

}
