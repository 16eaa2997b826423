package dev.authstarter.session.internal.block;

import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;

import dev.authstarter.account.AccountBlock;
import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.account.internal.ResolvedAccount;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.lifecycle.BestEffort;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.store.AuthStore;

import org.springframework.util.Assert;

/** Blocks and unblocks accounts. */
public final class AccountBlockService {

	private static final int MAX_REASON_LENGTH = 500;

	private final AccountBlockRepository repository;

	private final Supplier<AccountResolver> accounts;

	private final BooleanSupplier accountIsAddress;

	private final SessionRevoker revoker;

	private final AuthEvents events;

	private final Clock clock;

	/**
	 * Creates the service.
	 * @param accountIsAddress whether all subjects of an address are one account, as they
	 * are without a handler
	 */
	public AccountBlockService(AccountBlockRepository repository, Supplier<AccountResolver> accounts,
			BooleanSupplier accountIsAddress, SessionRevoker revoker, AuthEvents events, Clock clock) {
		this.repository = repository;
		this.accounts = accounts;
		this.accountIsAddress = accountIsAddress;
		this.revoker = revoker;
		this.events = events;

		this.clock = clock;
	}

	/**
	 * The block is stored before the sessions are revoked, and a new session is checked
	 * after it is stored. So one of the two always sees the other.
	 */
	public void block(String subject, String reason, Instant until) {

		Assert.hasText(reason, "The reason for a block must not be blank");
		Assert.isTrue(reason.length() <= MAX_REASON_LENGTH,
				"The reason for a block must be at most " + MAX_REASON_LENGTH + " characters");
		Assert.notNull(until, "The end of a block must not be null. Leave it out to block indefinitely");
		Instant end = until.isAfter(AuthStore.NEVER) ? AuthStore.NEVER : until.truncatedTo(ChronoUnit.MILLIS);
		Assert.isTrue(end.isAfter(this.clock.instant()), "The end of a block must be in the future");
		ResolvedAccount account = resolve(subject);
		save(account, reason, end);
		try {
			// A first sign-in may have added a subject while the block was being stored.
			BestEffort.runAll(() -> revokeSessions(account.subjects()), () -> {
				ResolvedAccount current = resolve(subject);
				if (!current.equals(account)) {
					save(current, reason, end);
					revokeSessions(current.subjects());
				}
			});
		}
		finally {
			this.events.success(AuthEvent.ACCOUNT_BLOCKED).subject(subject).reason(reason).publish();
		}
	}

	private void save(ResolvedAccount account, String reason, Instant end) {
		boolean anySubject = this.accountIsAddress.getAsBoolean();
		Set<String> targets = this.repository.targetsOf(account);
		// Another subject of the same account may have been blocked already.
		List<String> ids = anySubject ? findApplying(account).stream().map(StoredBlock::id).toList() : List.of();
		for (String id : ids.isEmpty() ? List.of(this.repository.subjectHash(account.subjects().get(0))) : ids) {
			StoredBlock first = new StoredBlock(id, null, this.clock.millis(), 0, Set.of(id), anySubject, Set.of());
			this.repository.update(id,
					(existing) -> Optional.of(existing.orElse(first).withTerms(reason, end).withTargets(targets)));
		}
	}

	private void revokeSessions(List<String> subjects) {
		BestEffort.forEach(subjects,
				(subject) -> this.revoker.revokeByOriginalSubject(subject, SessionRevokedEvent.Reason.REVOKED));
	}

	public void unblock(String subject) {

		boolean removed = false;
		for (StoredBlock block : findApplying(subject)) {
			removed |= this.repository.remove(block);
		}
		if (removed) {
			this.events.success(AuthEvent.ACCOUNT_UNBLOCKED).subject(subject).publish();
		}
	}

	/** Of several blocks, the one that ends last. */
	public Optional<AccountBlock> find(String subject) {
		return findApplying(subject).stream()
			.max(Comparator.comparingLong(StoredBlock::until))
			.map(StoredBlock::toAccountBlock);
	}

	/** Whether a blocked account has this normalised address, or had it when deleted. */
	public boolean isAddressBlocked(String address) {
		return this.repository.isInUse()
				&& this.repository.hasBlockedSubject(new ResolvedAccount(List.of(), List.of(address), List.of()));
	}

	/**
	 * Prepares the subject's blocks to outlive its account. A handler would give the
	 * person a new subject, so from now on their addresses and identities are refused
	 * too.
	 */
	void retainAfterDeletion(String subject) {
		for (StoredBlock block : findApplying(subject)) {
			ResolvedAccount account = resolve(subject);
			Set<String> others = account.addresses()
				.stream()
				.flatMap((address) -> this.accounts.get().findSubjectsByAddress(address).stream())
				.filter((other) -> !account.subjects().contains(other))
				.map(this.repository::subjectHash)
				.collect(Collectors.toSet());
			this.repository.update(block.id(), (existing) -> existing
				.map((found) -> found.withTargets(this.repository.targetsOf(account)).afterDeletion(others)));
		}
	}

	private List<StoredBlock> findApplying(String subject) {
		return this.repository.isInUse() ? this.repository.findApplying(resolve(subject)).toList() : List.of();
	}

	private List<StoredBlock> findApplying(ResolvedAccount account) {
		return this.repository.findApplying(account).toList();
	}

	private ResolvedAccount resolve(String subject) {
		return this.accounts.get().resolve(subject);
	}

}
