package dev.authstarter.signin.internal.account;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.account.AccountData;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.session.internal.lifecycle.SessionRepository;

/**
 * Keeps the {@link IdentityRepository} up to date as sessions are stored. A sign-in that
 * changes nothing costs one read.
 */
public final class AccountIndex implements SessionHook, AccountData {

	private final IdentityRepository identities;

	private final SessionRepository sessions;

	private final SessionCodec codec;

	AccountIndex(IdentityRepository identities, SessionRepository sessions, SessionCodec codec) {
		this.identities = identities;
		this.sessions = sessions;
		this.codec = codec;
	}

	/**
	 * The subject's identities. If it has not signed in since 0.2.0, they are those of
	 * its sessions.
	 */
	List<IndexedIdentity> identitiesOf(String subject) {
		List<IndexedIdentity> indexed = this.identities.findAll(subject);
		return indexed.isEmpty() ? identitiesOfSessions(subject).toList() : indexed;
	}

	private Stream<IndexedIdentity> identitiesOfSessions(String subject) {
		return this.sessions.findBySubject(subject)
			.filter((row) -> row.subject().equals(subject))
			.flatMap((row) -> indexable(row).stream());
	}

	/**
	 * A subject that is a hash of its record would leave an entry for each change of the
	 * record.
	 */
	private Optional<IndexedIdentity> indexable(SessionRow row) {
		return this.codec.hasStableSubject(row) ? IndexedIdentity.of(row) : Optional.empty();
	}

	/**
	 * A replacement copies an identity that may be outdated, so it never overwrites one.
	 */
	@Override
	public void beforeSave(SessionRow row) {
		indexable(row).ifPresent((identity) -> {
			Optional<IndexedIdentity> known = this.identities.find(row.subject(), identity.id());
			if (known.isEmpty() || (row.ancestry() == null && !known.get().hasSameNames(identity))) {
				this.identities.save(row.subject(), identity);

			}
		});
	}

	@Override
	public void afterRollBack(SessionRow row) {
		indexable(row).flatMap((identity) -> this.identities.find(row.subject(), identity.id()))
			.filter((added) -> added.sessionId().equals(row.id())
					&& identitiesOfSessions(row.subject()).noneMatch((other) -> other.id().equals(added.id())))
			.ifPresent((added) -> this.identities.remove(row.subject(), added));
	}

	@Override
	public void changeEmail(String subject, String oldAddress, String newAddress) {
		for (IndexedIdentity identity : identitiesOf(subject)) {
			if (oldAddress.equals(identity.email())) {
				IndexedIdentity changed = identity.afterEmailChange(newAddress);
				this.identities.save(subject, changed);
				if (!changed.id().equals(identity.id())) {
					this.identities.remove(subject, identity);
				}
			}
		}
	}

	@Override
	public Map<String, ?> export(String subject) {
		List<Map<String, String>> exported = identitiesOf(subject).stream()
			.map(IndexedIdentity::export)
			.distinct()
			.toList();
		return exported.isEmpty() ? Map.of() : Map.of("identities", exported);
	}

	/** An identity whose subject is the address goes with it. */
	void removeAddress(String subject, String address) {
		for (IndexedIdentity identity : this.identities.findAll(subject)) {
			if (address.equals(identity.email())) {
				if (address.equals(identity.subject())) {
					this.identities.remove(subject, identity);
				}
				else {
					this.identities.save(subject, identity.withoutEmail());
				}
			}
		}
	}

	/** Stores what only the subject's sessions tell, before those are revoked. */
	void addSessionsOf(String subject) {
		if (this.identities.findAll(subject).isEmpty()) {
			identitiesOfSessions(subject).forEach((identity) -> this.identities.save(subject, identity));
		}
	}

	/**
	 * This is not {@link #delete}, because every other bean and a retry need the index
	 * until the end.
	 */
	public void remove(String subject) {
		this.identities.findAll(subject).forEach((identity) -> this.identities.remove(subject, identity));
	}

}
