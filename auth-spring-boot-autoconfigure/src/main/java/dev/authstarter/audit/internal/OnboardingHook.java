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
		row.ownPreviousSubject().filter(this.codec::isHashedSubject).ifPresent((previous) -> Events.invokeSafely(() -> {
			this.history.move(previous, row.subject());
			this.devices.move(previous, row.subject());
		}));
	}

}
