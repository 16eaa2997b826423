package dev.authstarter.emailchange.internal;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.account.AccountData;
import dev.authstarter.account.EmailChanger;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.internal.Events;
import dev.authstarter.message.internal.SecurityNotifier;
import dev.authstarter.session.internal.lifecycle.BestEffort;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.SignInRejectedException;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.ObjectProvider;

/**
 * Moves an account to a verified address. The application's table and the store share no
 * transaction, so the change is stored before either is touched, and every step can be
 * repeated: from the account page, or by {@link EmailChangeRecovery} at a sign-in.
 */
final class EmailChangeService {

	private static final Log logger = LogFactory.getLog(EmailChangeService.class);

	private final EmailChangeRepository changes;

	private final AddressAvailability availability;

	private final ObjectProvider<EmailChanger> changer;

	private final ObjectProvider<AccountData> accountData;

	private final EmailChangeSessions sessions;

	private final SecurityNotifier notifier;

	private final AuthEvents events;

	EmailChangeService(EmailChangeRepository changes, AddressAvailability availability,
			ObjectProvider<EmailChanger> changer, ObjectProvider<AccountData> accountData, EmailChangeSessions sessions,
			SecurityNotifier notifier, AuthEvents events) {
		this.changes = changes;
		this.availability = availability;
		this.changer = changer;
		this.accountData = accountData;
		this.sessions = sessions;
		this.notifier = notifier;
		this.events = events;
	}

	/** Reserves the addresses and stores the change, if the new address is free. */
	void start(EmailChange change) {
		if (!this.changes.reserve(change) || !this.availability.claim(change.to(), change.subject())) {
			// A concurrent request of this subject may need the reservations.
			if (this.changes.findBySubject(change.subject()).isEmpty()) {
				this.changes.release(change);
			}
			throw new SignInException(EmailChangeErrors.TAKEN, "The new email address belongs to another account");
		}
		if (!this.changes.add(change)) {
			throw new SignInException(EmailChangeErrors.NO_CODE_SENT,
					"Another request is changing the account's email address");
		}
	}

	/**
	 * Has the application store the new address, unless it is known to have done so.
	 * @throws ChangerFailedException if the change stays unfinished
	 * @throws SignInException if the change was refused, and is now removed
	 */
	void accept(EmailChange change) {
		if (change.accepted()) {
			return;
		}
		if (!this.changes.extendReservations(change)) {
			this.changes.remove(change);
			throw new SignInException(EmailChangeErrors.NO_CODE_SENT,
					"The reservation of the new email address has expired");
		}
		Optional<SignInException> refusal = callChanger(change);
		if (refusal.isPresent()) {
			this.changes.remove(change);
			throw refusal.get();
		}
		try {
			this.changes.markAccepted(change);
		}
		catch (StoreUnavailableException ex) {
			logger.debug("An email change was not marked as accepted, so the EmailChanger may be called again", ex);
		}
	}

	private Optional<SignInException> callChanger(EmailChange change) {
		try {
			EmailChanger.Result result = this.changer.getObject().change(change.subject(), change.from(), change.to());
			return Objects.requireNonNull(result, "The EmailChanger returned null")
				.refusal()
				.map((reason) -> new SignInRejectedException(ErrorCodes.REJECTED, reason));
		}
		catch (SignInException ex) {
			return Optional.of(ex);
		}
		catch (RuntimeException ex) {
			logger.error(
					"The EmailChanger threw an exception. It is called again when the user repeats the change or signs in",
					ex);
			throw new ChangerFailedException();
		}
	}

	/**
	 * Moves everything that is stored, once the change is {@linkplain #accept accepted}.
	 * @param lineage the lineage of the session that stays
	 */
	void finish(EmailChange change, String lineage) {
		// Without its reservations the change has only to be removed, and somebody else
		// may have the old address by now.
		if (change.accepted() && !this.changes.extendReservations(change)) {
			this.changes.remove(change);
			return;
		}
		this.sessions.revokeOthers(change.subject(), lineage);

		List<AccountData> beans = this.accountData.orderedStream().toList();
		BestEffort.forEach(beans, (data) -> data.changeEmail(change.subject(), change.from(), change.to()));
		beans.forEach((data) -> data.deleteAddress(change.from()));
		this.sessions.changeEmail(change, lineage);
		// Again, for a sign-in with the old address that was already under way.
		this.sessions.revokeOthers(change.subject(), lineage);
		boolean announce = true;
		try {
			announce = this.changes.remove(change);
		}
		finally {
			if (announce) {
				announce(change);
			}
		}
	}

	private void announce(EmailChange change) {
		this.events.success(AuthEvent.EMAIL_CHANGED).subject(change.subject()).address(change.to()).publish();
		Events.invokeSafely(
				() -> this.notifier.send(change.from(), "email-changed", Locale.forLanguageTag(change.language())));
	}

	/** It is unknown whether the application has stored the new address. */
	static final class ChangerFailedException extends SignInException {

		private static final long serialVersionUID = 1L;

		ChangerFailedException() {
			super(ErrorCodes.SERVER_ERROR, "The EmailChanger failed; see the preceding error for the cause");
		}

	}

}
