package dev.authstarter.factor.internal;

import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.factor.FactorChangedEvent;
import dev.authstarter.factor.FactorChangedEvent.Change;
import dev.authstarter.internal.Events;
import dev.authstarter.internal.LogText;
import dev.authstarter.message.internal.SecurityNotifier;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ApplicationEventPublisher;

/**
 * Changes a user's factors, with the side effects: an event, a security notice and, for
 * some changes, the revocation of the user's other sessions.
 */
public final class FactorChanges {

	private static final Log logger = LogFactory.getLog(FactorChanges.class);

	private final FactorRepository factors;

	private final SessionRevoker revoker;

	private final Events events;

	private final AuthEvents authEvents;

	private final ObjectProvider<SecurityNotifier> notifier;

	private final SubjectsByAddress addresses;

	FactorChanges(FactorRepository factors, SessionRevoker revoker, ApplicationEventPublisher events,
			AuthEvents authEvents, ObjectProvider<SecurityNotifier> notifier, SubjectsByAddress addresses) {
		this.factors = factors;
		this.revoker = revoker;
		this.events = new Events(events);
		this.authEvents = authEvents;
		this.notifier = notifier;
		this.addresses = addresses;
	}

	/** Returns whether anything changed. */
	public boolean apply(FactorOwner owner, Change change, Locale locale, UnaryOperator<FactorSet> update) {
		boolean changed = this.factors.update(owner, update);
		if (changed) {
			publish(owner, change, locale);
		}
		return changed;
	}

	/**
	 * Also revokes the user's other sessions: before the update, so that a failure cannot
	 * leave old sessions beside it, and again afterwards, for those created in between.
	 * API keys count too, since an attacker who got in earlier may have created one.
	 */
	public void applyAndRevoke(FactorOwner owner, SessionRow kept, Predicate<SessionRow> revoked, Change change,
			Locale locale, UnaryOperator<FactorSet> update) {
		revokeOthers(owner, kept, revoked);
		boolean changed = this.factors.update(owner, update);
		bestEffort(() -> revokeOthers(owner, kept, revoked));
		if (changed) {
			publish(owner, change, locale);
		}
	}

	private void revokeOthers(FactorOwner owner, SessionRow kept, Predicate<SessionRow> revoked) {
		Set<String> linked = new LinkedHashSet<>(this.factors.get(owner).subjects());
		linked.add(owner.subject());
		linked.forEach((subject) -> this.revoker.revokeOthers(subject, kept, revoked));
		// A subject of this address may since have changed to another address.
		Predicate<SessionRow> atAddress = (row) -> this.factors.addressOf(row).equals(owner.sharedAddress());
		owner.sharedAddress()
			.stream()
			.flatMap(this.addresses::subjectsOf)
			.filter((subject) -> !linked.contains(subject))
			.forEach((subject) -> this.revoker.revokeOthers(subject, kept, revoked.and(atAddress)));
	}

	void publish(FactorOwner owner, Change change, Locale locale) {
		this.events.publish(new Changed(owner.subject(), change));
		this.authEvents.success(AuthEvent.FACTOR_CHANGED)
			.subject(owner.subject())
			.detail(change.name().toLowerCase(Locale.ROOT))
			.publish();
		// The change is already stored, so a store failure must not fail the request.
		Events.invokeSafely(() -> {
			String email = (owner.email() != null) ? owner.email() : this.factors.get(owner).email();
			if (email != null) {
				this.notifier.getObject().send(email, noticeKindOf(change), locale);
			}
		});
	}

	/** Runs a follow-up to a stored change, which a store failure must not fail. */
	public static void bestEffort(Runnable followUp) {
		try {
			followUp.run();
		}
		catch (StoreUnavailableException ex) {
			logger.warn("A change to MFA factors or passkeys was saved, but the store failed afterwards. "
					+ "The user's other sessions may not have been revoked. Cause: " + LogText.of(ex.getMessage()));
		}
	}

	/** Message keys call an authenticator app "app". */
	public static String noticeKindOf(Change change) {
		return change.name().replace("AUTHENTICATOR_", "").toLowerCase(Locale.ROOT).replace('_', '-');
	}

	private record Changed(String subject, Change change) implements FactorChangedEvent {
	}

}
