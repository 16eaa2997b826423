package dev.authstarter.factor.internal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.authstarter.factor.Factor;
import dev.authstarter.factor.FactorChangedEvent.Change;
import dev.authstarter.factor.Factors;
import dev.authstarter.session.internal.ImpersonationDeniedException;
import dev.authstarter.signin.internal.CredentialGenerations;
import dev.authstarter.signin.internal.account.AccountIndex;
import org.jspecify.annotations.Nullable;

/** Finds a subject's factors by its link or by its address. */
final class DefaultFactors implements Factors {

	private static final String TOTP = "totp";

	private static final String RECOVERY = "recovery";

	private final FactorRepository repository;

	private final FactorChanges changes;

	private final SubjectsByAddress addresses;

	private final SubjectsByIdentity identities;

	private final CredentialGenerations generations;

	private final AccountIndex index;

	DefaultFactors(FactorRepository repository, FactorChanges changes, SubjectsByAddress addresses,
			SubjectsByIdentity identities, CredentialGenerations generations, AccountIndex index) {
		this.repository = repository;
		this.changes = changes;
		this.addresses = addresses;
		this.identities = identities;
		this.generations = generations;
		this.index = index;
	}

	@Override
	public List<Factor> list(String subject) {
		return list(this.repository.get(this.addresses.ownerOf(subject)));
	}

	private static List<Factor> list(FactorSet set) {
		List<Factor> factors = new ArrayList<>();
		for (Passkey key : set.passkeys()) {
			factors.add(summary(key.id(), Factor.Kind.PASSKEY, key.name(), key.createdAt(), key.usedAt()));
		}
		FactorSet.Totp totp = set.app();
		if (totp != null) {
			factors.add(summary(TOTP, Factor.Kind.AUTHENTICATOR_APP, null, totp.createdAt(), totp.usedAt()));
		}
		FactorSet.Recovery codes = set.recovery();
		if (codes != null && !codes.hashes().isEmpty()) {
			factors.add(summary(RECOVERY, Factor.Kind.RECOVERY_CODES, null, codes.createdAt(), codes.usedAt()));
		}
		return List.copyOf(factors);
	}

	@Override
	public boolean remove(String subject, String factorId) {
		ImpersonationDeniedException.throwIfImpersonating("Factors.remove");
		FactorOwner owner = this.addresses.ownerOf(subject);
		boolean removed = this.repository.updateWithoutLinking(owner, (set) -> switch (factorId) {
			case TOTP -> set.withApp(null);
			case RECOVERY -> set.withRecovery(null);
			default -> set.withoutPasskey(factorId);
		});
		if (removed) {
			publishRemoval(owner, factorId);
		}
		return removed;
	}

	/**
	 * This is how an application of 0.2.0 deletes an account, so it must leave no address
	 * in the index.
	 */
	@Override
	public int removeAll(String subject) {
		ImpersonationDeniedException.throwIfImpersonating("Factors.removeAll");
		int removed = removeFactors(subject, true);
		this.index.remove(subject);
		return removed;
	}

	private int removeFactors(String subject, boolean notify) {
		FactorOwner owner = this.addresses.ownerOf(subject);
		FactorSet set = this.repository.delete(owner);
		List<Factor> removed = list(set);
		removed.forEach((factor) -> publishRemoval(new FactorOwner(owner.key(), subject, notify ? set.email() : null),
				factor.id()));
		this.addresses.remove(subject);
		this.identities.remove(subject);
		// The application may delete the password from its own store, unseen by the
		// starter.
		Stream<String> ofPasskeys = set.passkeys().stream().map((passkey) -> passkey.identity().subject());
		Stream.concat(Stream.ofNullable(set.email()), ofPasskeys)
			.distinct()
			.filter((address) -> !this.identities.containsAddress(address))
			.forEach(this.generations::end);
		return removed.size();
	}

	/**
	 * Like {@link #removeAll}, but factors that are stored under an address stay for as
	 * long as they protect another of its subjects.
	 */
	void deleteAccount(String subject, Predicate<String> hasPassword) {
		FactorOwner owner = this.addresses.ownerOf(subject);
		String address = owner.sharedAddress().orElse(null);
		if (address == null || !(hasPassword.test(address) || hasOtherSubjects(owner, address))) {
			// The account's deletion is the news, so the owner gets no notice for each
			// factor.
			removeFactors(subject, false);
			return;
		}
		this.repository.unlink(owner);
		this.addresses.remove(subject);
		this.identities.remove(subject);
	}

	private boolean hasOtherSubjects(FactorOwner owner, String address) {
		return Stream.concat(this.repository.get(owner).subjects().stream(), this.addresses.indexedAt(address))
			.anyMatch((other) -> !other.equals(owner.subject())
					&& this.addresses.ownerOf(other).key().equals(owner.key()));
	}

	private void publishRemoval(FactorOwner owner, String factorId) {
		Change change = switch (factorId) {
			case TOTP -> Change.AUTHENTICATOR_APP_REMOVED;
			case RECOVERY -> Change.RECOVERY_CODES_REMOVED;
			default -> Change.PASSKEY_REMOVED;
		};
		// The thread's locale is that of the support agent, not of the user.
		this.changes.publish(owner, change, Locale.ROOT);
	}

	private static Factor summary(String id, Factor.Kind kind, @Nullable String name, long createdAt, long usedAt) {
		return new FactorSummary(id, kind, Optional.ofNullable(name), Instant.ofEpochSecond(createdAt),
				(usedAt > 0) ? Optional.of(Instant.ofEpochSecond(usedAt)) : Optional.empty());
	}

	private record FactorSummary(String id, Kind kind, Optional<String> name, Instant createdAt,
			Optional<Instant> lastUsedAt) implements Factor {
	}

	/** The factors go with the address's former user, who may still need them. */
	void releaseAddress(String address) {
		FactorOwner shared = new FactorOwner(FactorOwner.BY_ADDRESS + address, "", null);
		List<String> indexed = this.addresses.indexedAt(address).toList();
		List<String> users = indexed.stream()
			.filter((subject) -> !this.addresses.impliedBy(address).contains(subject)
					&& this.addresses.ownerOf(subject).key().equals(shared.key()))
			.sorted()
			.toList();
		if (!users.isEmpty()) {
			this.repository.move(shared, users);
		}
		this.repository.delete(shared);
		indexed.forEach((subject) -> this.addresses.remove(subject, address));
		this.identities.removeAddress(address);
	}

}
