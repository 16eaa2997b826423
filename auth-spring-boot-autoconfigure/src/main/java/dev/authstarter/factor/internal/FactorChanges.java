package dev.authstarter.factor.internal;

import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;

import dev.authstarter.factor.FactorChangedEvent;
import dev.authstarter.factor.FactorChangedEvent.Change;
import dev.authstarter.internal.Events;
import dev.authstarter.internal.LogText;
import dev.authstarter.message.internal.SecurityNotifier;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * The side effects of changing a factor: an event, a security notice and, for some
 * changes, the revocation of the user's other sessions.
 */
public final class FactorChanges {

	private static final Log logger = LogFactory.getLog(FactorChanges.class);

	private final FactorRepository factors;

	private final SessionRepository sessions;

	private final Events events;

	private final SecurityNotifier securityNotifier;

	private final SubjectsByAddress subjectsByAddress;

	public FactorChanges(FactorRepository factors, SessionRepository sessions, Events events,
			SecurityNotifier securityNotifier, SubjectsByAddress subjectsByAddress) {
		this.factors = factors;
		this.sessions = sessions;
		this.events = events;
		this.securityNotifier = securityNotifier;
		this.subjectsByAddress = subjectsByAddress;
	}

	public void publish(FactorOwner owner, Change change, Locale locale) {
		this.events.publish(new Changed(owner.subject(), change));
		// The change is already stored, so a store failure must not fail the request.
		Events.invokeSafely(() -> {
			String email = (owner.email() != null) ? owner.email() : this.factors.get(owner).email();
			if (email != null) {
				this.securityNotifier.send(email, noticeKey(change), locale);
			}
		});
	}

	/** Message keys call an authenticator app {@code app}. */
	private static String noticeKey(Change change) {
		return change.name().replace("AUTHENTICATOR_", "").toLowerCase(Locale.ROOT).replace('_', '-');
	}

	/**
	 * API keys are revoked too, since an attacker who got in earlier may have created
	 * one.
	 */
	public void applyAndRevokeOtherSessions(FactorOwner owner, SessionRow kept, Runnable change) {
		applyAndRevoke(owner, kept, (any) -> true, change);
	}

	/**
	 * Revokes the sessions of every passkey, since a session does not record which one
	 * was used.
	 */
	public void applyAndRevokeOtherPasskeySessions(FactorOwner owner, SessionRow kept, Runnable change) {
		applyAndRevoke(owner, kept, (row) -> row.assurance().amr().contains(Assurance.SYNCED_PASSKEY)
				|| row.assurance().amr().contains(Assurance.DEVICE_PASSKEY), change);
	}

	/**
	 * Revokes before the change, so that a failure cannot leave old sessions beside it,
	 * and again afterwards, for sessions created in between.
	 */
	private void applyAndRevoke(FactorOwner owner, SessionRow kept, Predicate<SessionRow> filter, Runnable change) {
		revokeOthers(owner, kept, filter);
		change.run();
		bestEffort(() -> revokeOthers(owner, kept, filter));
	}

	private void revokeOthers(FactorOwner owner, SessionRow kept, Predicate<SessionRow> filter) {
		Set<String> users = new LinkedHashSet<>(this.factors.get(owner).subjects());
		users.add(owner.subject());
		users.forEach((subject) -> this.sessions.revokeOthers(subject, kept, filter));
		// A subject of this address may since have changed to another address.
		Predicate<SessionRow> atAddress = filter
			.and((row) -> this.factors.addressOf(row).equals(owner.sharedAddress()));
		owner.sharedAddress()
			.stream()
			.flatMap(this.subjectsByAddress::subjectsOf)
			.filter((subject) -> !users.contains(subject))
			.forEach((subject) -> this.sessions.revokeOthers(subject, kept, atAddress));
	}

	/**
	 * Runs a follow-up to a stored change, which a store failure must not report as
	 * failed.
	 */
	public static void bestEffort(Runnable followUp) {
		try {
			followUp.run();
		}
		catch (StoreUnavailableException ex) {
			logger
				.warn("The store failed just after a change of factors, which stands: " + LogText.of(ex.getMessage()));
		}
	}

	private record Changed(String subject, Change change) implements FactorChangedEvent {
	}

}
