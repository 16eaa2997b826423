package dev.authstarter.factor.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Finish;
import dev.authstarter.signin.internal.completion.Candidate;

/**
 * The rule of MFA: once an account has a second factor, or the application has required
 * one, a first factor alone gets no token and changes nothing that is stored.
 * <p>
 * Signing in, {@code replace} and setting a password ask {@link #nextStep}; changing
 * factors and linking ask {@link #isNeededForChanges}; renewals and refreshes ask
 * {@link #allowsRenewal}. The only exceptions are {@code skip-for} and a remembered
 * browser, and those give a token but allow no change.
 */
public final class SecondFactorPolicy implements SessionPolicy {

	/** With a holder's name appended, a note that the sign-in has passed their factor. */
	public static final String PASSED = "factor-passed ";

	private final FactorSettings settings;

	private final FactorStore store;

	private final Siblings siblings;

	private final SubjectsByIdentity subjects;

	private final SessionCodec codec;

	public SecondFactorPolicy(FactorSettings settings, FactorStore store, Siblings siblings,
			SubjectsByIdentity subjects, SessionCodec codec) {
		this.settings = settings;
		this.store = store;
		this.siblings = siblings;
		this.subjects = subjects;
		this.codec = codec;
	}

	/** Whether this session may change factors or link a method only after MFA. */
	public boolean isNeededForChanges(SessionRow row, FactorSet set) {
		Stream<FactorSet> sets = this.codec.hasLastingSubject(row) ? Stream.of(set)
				: accountsOf(row).stream().map(this.store::get);
		return this.settings.on()
				&& sets.anyMatch((each) -> protectsChanges(each) || (each.hasAny() && this.settings.requiredOf(row)));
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
	public Optional<Step> nextStep(Candidate candidate, boolean stepUp, Predicate<FactorSet> remembered) {
		SessionRow row = candidate.draft();
		boolean required = stepUp || this.settings.requiredOf(row);
		boolean maySkip = !stepUp && !candidate.setsPassword();
		if (maySkip && candidate.has(Candidate.OWN_PROOF) && this.settings.skips(row.source().provider())) {
			return Optional.empty();
		}
		Demand demand = new Demand(candidate, required,
				(set) -> maySkip && set.firstPassedAt().isPresent() && remembered.test(set));
		if (!this.codec.hasLastingSubject(row)) {
			return withoutSubject(demand);
		}
		// A new password opens every account of its address.
		return ownStep(demand).or(() -> candidate.setsPassword()
				? firstUnpassed(accountsOf(candidate), new Demand(candidate, this.settings.required(), (set) -> false))
				: Optional.empty());
	}

	private Optional<Step> ownStep(Demand demand) {
		Candidate candidate = demand.candidate();
		SessionRow row = candidate.draft();
		Holder holder = this.store.holderOf(row, demand.required());
		Optional<Step> atNewAddress = this.store.newAddressOf(row, demand.required())
			.filter((address) -> !candidate.has(PASSED + address.name()))
			.map(Verify::new);
		if (row.assurance().includesAFactor()) {
			return atNewAddress;
		}
		FactorSet set = this.store.get(holder);
		if (!set.hasAny()) {
			return demand.required() ? Optional.of(new SetUp(holder)) : Optional.empty();
		}
		boolean skipped = demand.skips().test(set) && atNewAddress.stream().allMatch(new Verify(holder)::equals);
		return (demand.covers(set) && !skipped) ? Optional.of(new Verify(holder)) : Optional.empty();
	}

	/**
	 * The factor follows the person. Onboarding is asked only before it sets a password,
	 * since the session that replaces it is asked.
	 */
	private Optional<Step> withoutSubject(Demand demand) {
		Candidate candidate = demand.candidate();
		SessionRow row = candidate.draft();
		boolean confined = this.codec.isConfined(row);
		boolean passedEarlier = candidate.has(Candidate.FACTOR_PASSED_FOR + row.subject())
				|| (candidate.has(Candidate.NO_SIGN_IN) && row.assurance().hasSecondFactor());
		if ((confined && !candidate.setsPassword()) || passedEarlier) {
			return Optional.empty();
		}
		List<Holder> accounts = accountsOf(candidate);
		if (demand.required() && !confined && !candidate.has(Candidate.RESPONSE)
				&& accounts.stream().map(this.store::get).noneMatch(FactorSet::hasAny)) {
			throw new SignInException(ErrorCodes.NO_LASTING_SUBJECT,
					"A second factor is required, but the session type '%s' has no @SessionSubject"
						.formatted(row.type()));
		}
		return firstUnpassed(accounts, demand);
	}

	private Optional<Step> firstUnpassed(List<Holder> accounts, Demand demand) {
		Candidate candidate = demand.candidate();
		return accounts.stream()
			.filter((holder) -> !holder.subject().equals(candidate.subject()) && !candidate.has(PASSED + holder.name())
					&& !candidate.has(Candidate.FACTOR_PASSED_FOR + holder.subject()))
			.filter((holder) -> {
				FactorSet set = this.store.get(holder);
				return demand.covers(set) && !demand.skips().test(set);
			})
			.findFirst()
			.map(Verify::new);
	}

	/**
	 * Somebody who registers, and whom the handler gives an account or onboarding, is not
	 * held to the account of an earlier password at that address.
	 */
	private List<Holder> accountsOf(Candidate candidate) {
		SessionRow row = candidate.draft();
		boolean newcomer = candidate.setsPassword() && candidate.dues().containsKey(Finish.REGISTERED)
				&& (this.codec.hasLastingSubject(row) || this.codec.isConfined(row));
		Optional<String> former = newcomer ? this.subjects.previousSubjectOf(row) : Optional.empty();
		return accountsOf(row).stream().filter((holder) -> !former.equals(Optional.of(holder.subject()))).toList();
	}

	private List<Holder> accountsOf(SessionRow row) {
		return this.subjects.subjectsOf(row).sorted().map(this.siblings::holderOf).toList();
	}

	/**
	 * Records that the handler requires this person's factors, or that their passkey has
	 * answered a step-up.
	 */
	public void noteReliance(SessionRow row, boolean stepUp) {
		boolean byHandler = FactorSettings.requiredByHandler(row);
		if (byHandler || (stepUp && row.assurance().hasSecondFactor())) {
			(this.codec.hasLastingSubject(row) ? List.of(this.store.holderOf(row, true)) : accountsOf(row)).forEach(
					(holder) -> this.store.amend(holder, (set) -> (byHandler || !set.isOn()) ? set.asReliedOn() : set));
		}
	}

	/**
	 * The person whose passkey is their required factor, and who has never had recovery
	 * codes for it.
	 */
	public Optional<Holder> lackingRecoveryCodes(SessionRow row) {
		if (!row.assurance().hasSecondFactor() || !this.codec.hasLastingSubject(row)) {
			return Optional.empty();
		}
		return Optional.of(this.store.holderOf(row, true)).filter((holder) -> {
			FactorSet set = this.store.get(holder);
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
		if (!this.settings.on() || madeByApplication || row.assurance().includesAFactor() || this.codec.isConfined(row)
				|| this.settings.skips(row.source().provider())) {
			return true;
		}
		boolean lasting = this.codec.hasLastingSubject(row);
		if (!this.settings.required() && lasting && row.source().assurance() != null) {
			return true;
		}
		boolean imported = row.delivery() == SessionRow.Delivery.CLIENT && row.source().provider() == null;
		List<FactorSet> sets = holdersOf(row, imported).map(this.store::get).toList();
		// It may have begun in a remembered browser.
		if (!imported && this.settings.rememberBrowser() != null && sets.stream()
			.anyMatch((set) -> set.firstPassedAt().stream().anyMatch((time) -> time <= row.createdAt()))) {
			return true;
		}
		return !this.settings.required()
				&& sets.stream().noneMatch(imported ? SecondFactorPolicy::protectsChanges : FactorSet::isOn);
	}

	/** An imported session has the subject that OpenAuth gave it, not its record's. */
	private Stream<Holder> holdersOf(SessionRow row, boolean imported) {
		Stream<Holder> own = this.codec.hasLastingSubject(row) ? Stream.of(this.store.holderOf(row))
				: accountsOf(row).stream();
		return imported ? Stream.concat(own, this.codec.subjectOfRecord(row).map(this.siblings::holderOf).stream())
				: own;
	}

	/** What a pending sign-in must do about one person's factors. */
	public sealed interface Step {

		Holder holder();

	}

	/** Pass one of them. */
	public record Verify(Holder holder) implements Step {
	}

	/** Set up the first. */
	public record SetUp(Holder holder) implements Step {
	}

	/**
	 * @param required whether a passkey is due even if the person has not chosen that
	 */
	private record Demand(Candidate candidate, boolean required, Predicate<FactorSet> skips) {

		boolean covers(FactorSet set) {
			return set.isOn() || (this.required && set.hasAny()) || (this.candidate.setsPassword() && set.reliedOn());
		}

	}

}
