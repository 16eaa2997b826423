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
 * What follows from a change of factors: an event, a notice to the owner, and at times
 * the end of their other sessions.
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
		// The change is made, so a store that fails now must not hide it.
		Events.invokeSafely(() -> {
			String email = (owner.email() != null) ? owner.email() : this.factors.get(owner).email();
			if (email != null) {
				this.securityNotifier.send(email, noticeKey(change), locale);
			}
		});
	}

	/** The keys of all texts call an authenticator app {@code app}. */
	private static String noticeKey(Change change) {
		return change.name().replace("AUTHENTICATOR_", "").toLowerCase(Locale.ROOT).replace('_', '-');
	}

	/**
	 * Makes a change that ends the person's other sessions. API keys too: whoever got in
	 * before may have made one.
	 */
	public void applyAndRevokeOtherSessions(FactorOwner owner, SessionRow kept, Runnable change) {
		applyAndRevoke(owner, kept, (any) -> true, change);
	}

	/** A session does not say which passkey it came from. */
	public void applyAndRevokeOtherPasskeySessions(FactorOwner owner, SessionRow kept, Runnable change) {
		applyAndRevoke(owner, kept, (row) -> row.assurance().amr().contains(Assurance.SYNCED_PASSKEY)
				|| row.assurance().amr().contains(Assurance.DEVICE_PASSKEY), change);
	}

	/**
	 * Before, so that no failure leaves them beside the change; and after, for those that
	 * began in between.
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
		// A sibling may have moved on to another address.
		Predicate<SessionRow> atAddress = filter
			.and((row) -> this.factors.addressOf(row).equals(owner.sharedAddress()));
		owner.sharedAddress()
			.stream()
			.flatMap(this.subjectsByAddress::subjectsOf)
			.filter((subject) -> !users.contains(subject))
			.forEach((subject) -> this.sessions.revokeOthers(subject, kept, atAddress));
	}

	/**
	 * For what follows a change. That is made, so a store that fails now must not hide
	 * it.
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
