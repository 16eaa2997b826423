package dev.authstarter.console.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.session.internal.PrincipalUnavailableException;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;

/**
 * Decides whether an account belongs to a member of staff, and so must not be the target
 * of an action. In doubt, it does.
 */
record StaffCheck(StaffRepository staff, ConsoleAuthorities authorities, SessionRecords records,
		SessionRepository sessions, AccountResolver accounts) {

	void requireNotStaff(TargetAccount target, StaffSession actor) {
		List<String> subjects = affectedSubjects(target);
		if (subjects.contains(actor.subject())) {
			throw ConsoleException.forbidden(
					"This is your own account, or it shares an address with yours, so you cannot act on it here.");
		}
		if (subjects.stream().anyMatch(this::isStaff)) {
			throw ConsoleException.forbidden(
					"This account has access to the console, or shares an address with one that has, so you cannot act on it here.");
		}
	}

	/**
	 * Passwords, factors and blocks can belong to an address, so an action on one subject
	 * reaches the others at that address.
	 */
	private List<String> affectedSubjects(TargetAccount target) {
		Stream<String> addresses = Stream.concat(target.account().addresses().stream(),
				addressIn(target.subject()).stream());
		return Stream
			.concat(target.subjects().stream(),
					addresses.flatMap((address) -> this.accounts.findSubjectsByAddress(address).stream()))
			.distinct()
			.toList();
	}

	/** A subject such as {@code link:ada@example.com} need never have signed in. */
	private static Optional<String> addressIn(String subject) {
		return AccountFinder.address(subject.substring(subject.indexOf(':') + 1));
	}

	private boolean isStaff(String subject) {
		try {
			return hasStaffSession(subject) || this.records.find(subject)
				.map(this::grantsAccess)
				.orElseGet(() -> wasStaff(subject)
						|| this.records.findInUserStore(subject).filter(this::grantsAccess).isPresent());
		}
		catch (PrincipalUnavailableException ex) {
			if (ex.isTemporary()) {
				throw ex;
			}
			// The authorities of a disabled user cannot be read.
			return !this.staff.findAll(subject).isEmpty();
		}
	}

	private boolean grantsAccess(Object record) {
		return this.authorities.grantAccess(this.authorities.of(record));
	}

	/** Whether a browser's session has the authority after its next renewal. */
	private boolean hasStaffSession(String subject) {
		return this.sessions.findBySubject(subject)
			.filter((row) -> row.delivery() == SessionRow.Delivery.COOKIE)
			.anyMatch((row) -> this.authorities.grantAccess(
					this.records.refresh(row).map(this.authorities::of).orElseGet(() -> this.authorities.of(row))));
	}

	/** A refusal to refresh the record says nothing about its authorities. */
	private boolean wasStaff(String subject) {
		return this.staff.findAll(subject)
			.stream()
			.anyMatch((entry) -> this.records.refresh(subject, entry)
				.map((current) -> this.authorities.grantAccess(this.authorities.of(current)))
				.orElse(true));
	}

}
