package dev.authstarter.session.internal.block;

import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.account.AccountBlock;
import dev.authstarter.store.AuthStore;
import org.jspecify.annotations.Nullable;

/**
 * A block as it is stored. It names subjects, addresses and identities by keyed hashes
 * only, so that it can outlive the account.
 *
 * @param id the hash of the subject that was blocked
 * @param reason null once the account has been deleted
 * @param since epoch milliseconds
 * @param until epoch milliseconds
 * @param targets the hashes of the account's subjects, addresses and identities
 * @param anySubject whether it also refuses other subjects that come with one of those
 * addresses or identities: if there is no handler, or the account has been deleted
 * @param exempt the subjects that had one of the addresses when the account was deleted,
 * and so are not the result of signing up again
 */
record StoredBlock(String id, @Nullable String reason, long since, long until, Set<String> targets, boolean anySubject,
		Set<String> exempt) {

	StoredBlock withTerms(String newReason, Instant end) {
		return new StoredBlock(this.id, newReason, this.since, end.toEpochMilli(), this.targets, this.anySubject,
				this.exempt);
	}

	StoredBlock withTargets(Set<String> more) {
		Set<String> all = new LinkedHashSet<>(this.targets);
		all.addAll(more);
		return new StoredBlock(this.id, this.reason, this.since, this.until, all, this.anySubject, this.exempt);
	}

	/** Drops the reason, which may name the person. */
	StoredBlock afterDeletion(Set<String> otherSubjects) {
		return new StoredBlock(this.id, null, this.since, this.until, this.targets, true,
				this.anySubject ? this.exempt : otherSubjects);
	}

	Instant expiresAt() {
		return Instant.ofEpochMilli(this.until);
	}

	AccountBlock toAccountBlock() {
		return new DefaultAccountBlock(Optional.ofNullable(this.reason), Instant.ofEpochMilli(this.since),
				Optional.of(expiresAt()).filter(AuthStore.NEVER::isAfter));
	}

	@Override
	public String toString() {
		return "StoredBlock[" + this.id + "]";
	}

	private record DefaultAccountBlock(Optional<String> reason, Instant since,
			Optional<Instant> until) implements AccountBlock {
	}

}
