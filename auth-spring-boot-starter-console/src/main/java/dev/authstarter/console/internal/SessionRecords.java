package dev.authstarter.console.internal;

import java.util.Optional;

import dev.authstarter.console.AccountSearch;
import dev.authstarter.provider.springsecurity.SpringSecurityUsers;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRevalidator;

/** Asks the application for the record that a subject or a session has now. */
final class SessionRecords {

	private final Optional<AccountSearch> search;

	private final Optional<SpringSecurityUsers> users;

	private final SessionRevalidator revalidator;

	private final SessionIssuer issuer;

	private final SessionCodec codec;

	SessionRecords(Optional<AccountSearch> search, Optional<SpringSecurityUsers> users, SessionRevalidator revalidator,
			SessionIssuer issuer, SessionCodec codec) {
		this.search = search;
		this.users = users;
		this.revalidator = revalidator;
		this.issuer = issuer;
		this.codec = codec;
	}

	/** The record from {@link AccountSearch}, which may belong to another subject. */
	Optional<Object> findUnchecked(String subject) {
		return this.search.flatMap((application) -> application.findSessionRecord(subject));
	}

	/** The record from {@link AccountSearch}. Throws if it is another subject's. */
	Optional<Object> find(String subject) {
		Optional<Object> record = findUnchecked(subject);
		if (record.isPresent() && !belongsTo(record.get(), subject)) {
			throw ConsoleException
				.forbidden("The application's AccountSearch returned the session record of a different subject.");
		}
		return record;
	}

	boolean belongsTo(Object record, String subject) {
		return this.codec.encode(record).subject().equals(subject);
	}

	/**
	 * The record of a {@code spring-security} provider's user, whose id is their name.
	 */
	Optional<Object> findInUserStore(String subject) {
		String[] providerAndName = subject.split(":", 2);
		try {
			return this.users.filter((any) -> providerAndName.length == 2)
				.flatMap((store) -> store.findSession(providerAndName[0], providerAndName[1]));
		}
		catch (IllegalArgumentException ex) {
			// The prefix does not name such a provider.
			return Optional.empty();
		}
	}

	/** What a renewal would make of the session's record; empty if it would end it. */
	Optional<SessionCodec.Encoded> refresh(SessionRow row) {
		return this.revalidator.revalidate(row);
	}

	/** As {@link #refresh(SessionRow)}, for the record of a session that has ended. */
	Optional<SessionCodec.Encoded> refresh(String subject, StaffRepository.Entry entry) {
		return this.codec.decode(entry.type(), entry.properties())
			.map((record) -> this.issuer.draft(record, subject, null, SessionRow.Delivery.COOKIE,
					SessionRow.Source.APPLICATION))
			.flatMap(this::refresh);
	}

}
