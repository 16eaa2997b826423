package dev.authstarter.mfa.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.SubjectsByAddress;
import dev.authstarter.factor.internal.SubjectsByIdentity;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.completion.PendingSignInState;

/**
 * The rule of MFA: once an account has a second factor, or the application has required
 * one, a first factor alone gets no token and changes nothing that is stored.
 * <p>
 * Signing in, {@code replace} and setting a password ask {@link #nextRequirement};
 * changing factors and linking ask {@link #isNeededForChanges}; renewals and refreshes
 * ask {@link #allowsRenewal}. The only exceptions are {@code skip-for} and a remembered
 * browser, and those give a token but allow no change.
 */
public final class MfaPolicy implements SessionPolicy {

	/** With a holder's name appended, a note that the sign-in has passed their factor. */
	public static final String PASSED = "factor-passed ";

	private final FactorSettings settings;

	private final FactorRepository factors;

	private final SubjectsByAddress subjectsByAddress;

	private final SubjectsByIdentity subjects;

	private final SessionCodec codec;

	public MfaPolicy(FactorSettings settings, FactorRepository factors, SubjectsByAddress subjectsByAddress,
			SubjectsByIdentity subjects, SessionCodec codec) {
		this.settings = settings;
		this.factors = factors;
		this.subjectsByAddress = subjectsByAddress;
		this.subjects = subjects;
		this.codec = codec;
	}

	/** Whether this session may change factors or link a method only after MFA. */
	public boolean isNeededForChanges(SessionRow row, FactorSet set) {
		Stream<FactorSet> sets = this.codec.hasStableSubject(row) ? Stream.of(set)
				: accountsOf(row).stream().map(this.factors::get);
		return this.settings.mfaEnabled() && sets
			.anyMatch((each) -> protectsChanges(each) || (each.hasAny() && this.settings.isRequiredFor(row)));
	}

	/**
	 * A passkey that one client requires is asked for nowhere else, but must not be
	 * replaceable from anywhere else.
	 */
	private static boolean protectsChanges(FactorSet set) {
		return set.isOn() || set.reliedOn();
	}

	/**
	 * What a pending sign-in must do next; empty if it may go on.
	 * @param stepUp whether the request itself asks for a second factor
	 * @param remembered whether this browser may skip a set of factors
	 */
	public Optional<Requirement> nextRequirement(PendingSignInState pending, boolean stepUp,
			Predicate<FactorSet> remembered) {
		SessionRow row = pending.draft();
		boolean required = stepUp || this.settings.isRequiredFor(row);
		boolean maySkip = !stepUp && !pending.setsPassword();
		if (maySkip && pending.has(PendingSignInState.FIRST_FACTOR_VERIFIED)
				&& this.settings.isSkippedFor(row.source().provider())) {
			return Optional.empty();
		}
		Evaluation evaluation = new Evaluation(pending, required,
				(set) -> maySkip && set.enrolledAt().isPresent() && remembered.test(set));
		if (!this.codec.hasStableSubject(row)) {
			return forSessionWithoutSubject(evaluation);
		}
		// A new password opens every account of its address.
		return forOwnAccount(evaluation).or(
				() -> pending.setsPassword()
						? firstUnverified(accountsOf(pending),
								new Evaluation(pending, this.settings.mfaRequired(), (set) -> false))
						: Optional.empty());
	}

	private Optional<Requirement> forOwnAccount(Evaluation evaluation) {
		PendingSignInState pending = evaluation.candidate();
		SessionRow row = pending.draft();
		FactorOwner owner = this.factors.ownerOf(row, evaluation.required());
		Optional<Requirement> atNewAddress = this.factors.newAddressOwnerOf(row, evaluation.required())
			.filter((address) -> !pending.has(PASSED + address.key()))
			.map(Verify::new);
		if (row.assurance().includesEnrolledFactor()) {
			return atNewAddress;
		}
		FactorSet set = this.factors.get(owner);
		if (!set.hasAny()) {
			return evaluation.required() ? Optional.of(new Enroll(owner)) : Optional.empty();
		}
		boolean skipped = evaluation.skips().test(set) && atNewAddress.stream().allMatch(new Verify(owner)::equals);
		return (evaluation.covers(set) && !skipped) ? Optional.of(new Verify(owner)) : Optional.empty();
	}

	/**
	 * The factor follows the person. Onboarding is asked only before it sets a password,
	 * since the session that replaces it is asked.
	 */
	private Optional<Requirement> forSessionWithoutSubject(Evaluation evaluation) {
		PendingSignInState pending = evaluation.candidate();
		SessionRow row = pending.draft();
		boolean confined = this.codec.isPathRestricted(row);
		boolean passedEarlier = pending.has(PendingSignInState.FACTOR_PASSED_FOR + row.subject())
				|| (pending.has(PendingSignInState.REPLACEMENT) && row.assurance().hasSecondFactor());
		if ((confined && !pending.setsPassword()) || passedEarlier) {
			return Optional.empty();
		}
		List<FactorOwner> accounts = accountsOf(pending);
		if (evaluation.required() && !confined && !pending.has(PendingSignInState.RESPONSE)
				&& accounts.stream().map(this.factors::get).noneMatch(FactorSet::hasAny)) {
			throw new SignInException(ErrorCodes.NO_LASTING_SUBJECT,
					"A second factor is required, but the session type '%s' has no @SessionSubject"
						.formatted(row.type()));
		}
		return firstUnverified(accounts, evaluation);
	}

	private Optional<Requirement> firstUnverified(List<FactorOwner> accounts, Evaluation evaluation) {
		PendingSignInState pending = evaluation.candidate();
		return accounts.stream()
			.filter((owner) -> !owner.subject().equals(pending.subject()) && !pending.has(PASSED + owner.key())
					&& !pending.has(PendingSignInState.FACTOR_PASSED_FOR + owner.subject()))
			.filter((owner) -> {
				FactorSet set = this.factors.get(owner);
				return evaluation.covers(set) && !evaluation.skips().test(set);
			})
			.findFirst()
			.map(Verify::new);
	}

	/**
	 * Somebody who registers, and whom the handler gives an account or onboarding, is not
	 * held to the account of an earlier password at that address.
	 */
	private List<FactorOwner> accountsOf(PendingSignInState pending) {
		SessionRow row = pending.draft();
		boolean registering = pending.setsPassword()
				&& pending.pendingChanges().containsKey(AuthenticationResult.REGISTERED)
				&& (this.codec.hasStableSubject(row) || this.codec.isPathRestricted(row));
		Optional<String> former = registering ? this.subjects.previousSubjectOf(row) : Optional.empty();
		return accountsOf(row).stream().filter((owner) -> !former.equals(Optional.of(owner.subject()))).toList();
	}

	private List<FactorOwner> accountsOf(SessionRow row) {
		return this.subjects.subjectsOf(row).sorted().map(this.subjectsByAddress::ownerOf).toList();
	}

	/**
	 * Records that the handler requires this person's factors, or that their passkey has
	 * answered a step-up.
	 */
	public void recordReliance(SessionRow row, boolean stepUp) {
		boolean byHandler = FactorSettings.isRequiredByHandler(row);
		if (byHandler || (stepUp && row.assurance().hasSecondFactor())) {
			(this.codec.hasStableSubject(row) ? List.of(this.factors.ownerOf(row, true)) : accountsOf(row))
				.forEach((owner) -> this.factors.updateWithoutLinking(owner,
						(set) -> (byHandler || !set.isOn()) ? set.asReliedOn() : set));
		}
	}

	/**
	 * The person whose passkey is their required factor, and who has never had recovery
	 * codes for it.
	 */
	public Optional<FactorOwner> ownerWithoutRecoveryCodes(SessionRow row) {
		if (!row.assurance().hasSecondFactor() || !this.codec.hasStableSubject(row)) {
			return Optional.empty();
		}
		return Optional.of(this.factors.ownerOf(row, true)).filter((owner) -> {
			FactorSet set = this.factors.get(owner);
			return lacksRecoveryCodes(set) && isNeededForChanges(row, set);
		});
	}

	public static boolean lacksRecoveryCodes(FactorSet set) {
		return set.hasAny() && !set.isOn() && set.recovery() == null;
	}

	/**
	 * Turning a factor on ends its subject's sessions. This ends those that it cannot
	 * reach: sessions that were imported, that have no subject, or that are older than
	 * the setting.
	 */
	@Override
	public boolean allowsRenewal(SessionRow row) {
		boolean madeByApplication = row.delivery() == SessionRow.Delivery.TOKEN && row.source().provider() == null;
		if (!this.settings.mfaEnabled() || madeByApplication || row.assurance().includesEnrolledFactor()
				|| this.codec.isPathRestricted(row) || this.settings.isSkippedFor(row.source().provider())) {
			return true;
		}
		boolean lasting = this.codec.hasStableSubject(row);
		if (!this.settings.mfaRequired() && lasting && row.source().assurance() != null) {
			return true;
		}
		boolean imported = row.delivery() == SessionRow.Delivery.CLIENT && row.source().provider() == null;
		List<FactorSet> sets = ownersOf(row, imported).map(this.factors::get).toList();
		// It may have begun in a remembered browser.
		if (!imported && this.settings.rememberBrowser() != null && sets.stream()
			.anyMatch((set) -> set.enrolledAt().stream().anyMatch((time) -> time <= row.createdAt()))) {
			return true;
		}
		return !this.settings.mfaRequired()
				&& sets.stream().noneMatch(imported ? MfaPolicy::protectsChanges : FactorSet::isOn);
	}

	/** An imported session has the subject that OpenAuth gave it, not its record's. */
	private Stream<FactorOwner> ownersOf(SessionRow row, boolean imported) {
		Stream<FactorOwner> own = this.codec.hasStableSubject(row) ? Stream.of(this.factors.ownerOf(row))
				: accountsOf(row).stream();
		return imported
				? Stream.concat(own, this.codec.subjectOfRecord(row).map(this.subjectsByAddress::ownerOf).stream())
				: own;
	}

	/** What a pending sign-in must do about one person's factors. */
	public sealed interface Requirement {

		FactorOwner holder();

	}

	/** Pass one of them. */
	public record Verify(FactorOwner holder) implements Requirement {
	}

	/** Set up the first. */
	public record Enroll(FactorOwner holder) implements Requirement {
	}

	/**
	 * @param required whether a passkey is due even if the person has not chosen that
	 */
	private record Evaluation(PendingSignInState candidate, boolean required, Predicate<FactorSet> skips) {

		boolean covers(FactorSet set) {
			return set.isOn() || (this.required && set.hasAny()) || (this.candidate.setsPassword() && set.reliedOn());
		}

	}

}
