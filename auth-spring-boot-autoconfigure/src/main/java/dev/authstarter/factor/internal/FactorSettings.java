package dev.authstarter.factor.internal;

import java.time.Clock;
import java.time.Duration;

import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.completion.PendingSignInState;

/** When MFA is required, and how recent a sign-in must be to change a factor. */
public record FactorSettings(boolean mfaEnabled, boolean mfaRequired, Duration maxAge, Clock clock) {

	public FactorSettings {
		Settings.atLeastOneSecond(maxAge, "auth.account.max-age");
	}

	public boolean isRequiredFor(SessionRow row) {
		return this.mfaRequired || isRequiredByHandler(row);
	}

	/** The requirement does not carry over to another subject through {@code replace}. */
	public static boolean isRequiredByHandler(SessionRow row) {
		return SubjectsByIdentity.ownIdentity(row).filter(StoredIdentity::factorRequired).isPresent();
	}

	/**
	 * Whether the session must pass one of these factors before it changes credentials.
	 */
	public boolean requiresMfaForChanges(SessionRow row, FactorSet set) {
		return this.mfaEnabled && (set.protectsChanges() || set.isEnforced(isRequiredFor(row)));
	}

	public boolean isRecent(PendingSignInState pending) {
		return wasRecent(pending, this.clock.instant().getEpochSecond());
	}

	/**
	 * Whether a pending sign-in was recent enough, at that time, to add a factor. A
	 * session that {@code replace} creates after onboarding or from no session ages from
	 * that call. One that it creates for another subject is never recent.
	 */
	public boolean wasRecent(PendingSignInState pending, long epochSecond) {
		SessionRow draft = pending.draft();
		boolean fromReplace = pending.has(PendingSignInState.REPLACEMENT) && pending.options().replaces() == null
				&& (draft.ancestry() == null || draft.assurance().authTime() > 0);
		// Time spent on onboarding does not count, but the age of auth_time before it
		// does.
		long since = fromReplace ? draft.renewedAt() - ageAtSignIn(draft) : draft.assurance().authTime();
		return epochSecond - since <= this.maxAge.toSeconds();
	}

	private static long ageAtSignIn(SessionRow row) {
		return (row.assurance().authTime() > 0) ? Math.max(0, row.createdAt() - row.assurance().authTime()) : 0;
	}

}
