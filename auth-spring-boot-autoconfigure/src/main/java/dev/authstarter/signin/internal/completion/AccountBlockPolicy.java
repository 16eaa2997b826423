package dev.authstarter.signin.internal.completion;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.account.internal.ResolvedAccount;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.block.AccountBlockRepository;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.StoredIdentity;

/**
 * Refuses blocked accounts. The check that decides is {@link #requireNotBlocked}, after a
 * session is stored. The earlier ones spare the handler and the steps, so like a
 * revocation they may miss an application's very first block for
 * {@code auth.session.recheck}.
 */
public final class AccountBlockPolicy implements SessionPolicy {

	private final AccountBlockRepository blocks;

	private final SessionCodec codec;

	public AccountBlockPolicy(AccountBlockRepository blocks, SessionCodec codec) {
		this.blocks = blocks;
		this.codec = codec;
	}

	/** Before the handler, which must not create a deleted account again. */
	void check(Identity identity) {
		refuseIf(this.blocks.wasRecentlyInUse() && this.blocks.isBlocked(accountOf(identity)));
	}

	/** After the handler. */
	void check(String subject) {
		refuseIf(this.blocks.wasRecentlyInUse()
				&& this.blocks.isBlocked(new ResolvedAccount(List.of(subject), List.of(), List.of())));
	}

	/** Whether the handler may be about to choose a blocked subject. */
	boolean hasBlockedSubject(Identity identity) {
		return this.blocks.isInUse() && this.blocks.hasBlockedSubject(accountOf(identity));
	}

	@Override
	public void requireNotBlocked(SessionRow row) {
		refuseIf(this.blocks.isInUse() && isBlocked(row));
	}

	/** Ends a session that the block's own revocation has missed. */
	@Override
	public boolean allowsRenewal(SessionRow row) {
		return !(this.blocks.wasRecentlyInUse() && isBlocked(row));
	}

	/**
	 * After {@code replace} there are two subjects, and the identity may be the first's.
	 */
	private boolean isBlocked(SessionRow row) {
		String original = (row.ancestry() != null) ? row.ancestry().subject() : row.subject();
		Stream<String> subjects = row.actsForAnotherSubject() ? Stream.of(original, row.subject())
				: Stream.of(row.subject(), original);
		Optional<Identity> identity = StoredIdentity.of(row).map(StoredIdentity::toIdentityWithoutClaims);
		Stream<String> addresses = Stream.concat(identity.stream().flatMap(AccountBlockPolicy::addressesOf),
				emailInRecord(row).stream());
		return this.blocks.isBlocked(new ResolvedAccount(subjects.distinct().toList(), addresses.distinct().toList(),
				identity.map(AccountBlockPolicy::providerIdentityOf).stream().toList()));
	}

	/** A session from {@code Sessions.create} has no identity. */
	private Optional<String> emailInRecord(SessionRow row) {
		return (this.codec.decode(row.type(), row.properties()).orElse(null) instanceof IdentitySession session)
				? Optional.ofNullable(session.email()).flatMap(Address::email).map(Address::value) : Optional.empty();
	}

	private static ResolvedAccount accountOf(Identity identity) {
		return new ResolvedAccount(List.of(), addressesOf(identity).toList(), List.of(providerIdentityOf(identity)));
	}

	private static Stream<String> addressesOf(Identity identity) {
		return Stream.concat(identity.email().stream(), identity.phone().stream());
	}

	private static ResolvedAccount.ProviderIdentity providerIdentityOf(Identity identity) {
		return new ResolvedAccount.ProviderIdentity(identity.provider(), identity.subject());
	}

	private static void refuseIf(boolean blocked) {
		if (blocked) {
			throw new SignInException(ErrorCodes.ACCOUNT_BLOCKED, "The account is blocked");
		}
	}

}
