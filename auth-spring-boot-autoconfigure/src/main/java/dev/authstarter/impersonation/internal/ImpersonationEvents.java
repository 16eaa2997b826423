package dev.authstarter.impersonation.internal;

import java.util.Locale;
import java.util.Objects;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionHook;

/** Publishes the start and the end of each impersonation. */
record ImpersonationEvents(AuthEvents events) implements SessionHook {

	void started(SessionRow row) {
		event(AuthEvent.IMPERSONATION_STARTED, row).publishOrThrow();
	}

	/** Its start was published, but it could not be stored. */
	void aborted(SessionRow row) {
		event(AuthEvent.IMPERSONATION_ENDED, row).detail("aborted").publish();
	}

	/** Only one caller can delete a row, so the end is published once. */
	@Override
	public void afterRevoke(SessionRow row, SessionRevokedEvent.Reason reason) {
		if (row.actor() != null) {
			event(AuthEvent.IMPERSONATION_ENDED, row).detail(reason.name().toLowerCase(Locale.ROOT)).publish();
		}
	}

	private AuthEvents.Builder event(String type, SessionRow row) {
		SessionRow.Ancestry actor = Objects.requireNonNull(row.ancestry());
		return this.events.success(type)
			.subject(row.subject())
			.actor(actor.subject())
			.reason(actor.impersonationReason())
			.sessionId(row.id());
	}

}
