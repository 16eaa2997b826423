package dev.authstarter.audit.internal;

import dev.authstarter.internal.Events;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionHook;

/**
 * Gives a new account what was recorded under the subject of its onboarding session,
 * which no deletion would find.
 */
record OnboardingHook(HistoryRepository history, KnownDeviceRepository devices,
		SessionCodec codec) implements SessionHook {

	@Override
	public void beforeSave(SessionRow row) {
		SessionRow.Ancestry from = row.ancestry();
		if (from != null && !from.subject().equals(row.subject()) && !row.actsForAnotherSubject()
				&& this.codec.isHashedSubject(from.subject())) {
			Events.invokeSafely(() -> {
				this.history.move(from.subject(), row.subject());
				this.devices.move(from.subject(), row.subject());
			});
		}
	}

}
