package dev.authstarter.factor.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.Set;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import org.jspecify.annotations.Nullable;

import org.springframework.util.PatternMatchUtils;

/**
 * The settings of second factors, and of changing them.
 *
 * @param mfaEnabled whether {@code auth.second-factor.mode} is not off
 * @param mfaRequired whether it is required
 * @param maxAge how recent a sign-in must be to change a factor
 */
public record FactorSettings(boolean mfaEnabled, boolean mfaRequired, Set<String> skipFor,
		@Nullable Duration rememberBrowser, Duration maxAge) {

	/**
	 * By the settings, or by the handler at this session's sign-in. What the handler
	 * required of one person does not pass to another whom {@code replace} names.
	 */
	public boolean isRequiredFor(SessionRow row) {
		return this.mfaRequired || isRequiredByHandler(row);
	}

	public static boolean isRequiredByHandler(SessionRow row) {
		return SubjectsByIdentity.ownIdentity(row).filter(StoredIdentity::factorRequired).isPresent();
	}

	public boolean isSkippedFor(@Nullable String provider) {
		return provider != null
				&& this.skipFor.stream().anyMatch((name) -> PatternMatchUtils.simpleMatch(name, provider));
	}

	/**
	 * Whether a pending sign-in is too old to add a factor, by its provider's
	 * {@code auth_time} or by waiting. What {@code replace} makes after onboarding or
	 * from no session counts from that call, and what it makes for another subject is
	 * never recent.
	 */
	public boolean isStale(PendingSignInState pending, Instant now) {
		SessionRow draft = pending.draft();
		boolean fromCall = pending.has(PendingSignInState.REPLACEMENT) && pending.options().replaces() == null
				&& (draft.ancestry() == null || draft.assurance().authTime() > 0);
		// The time spent on onboarding is left out, but not the age that the sign-in
		// began with.
		long since = fromCall ? draft.renewedAt() - ageAtSignIn(draft) : draft.assurance().authTime();
		return now.getEpochSecond() - since > this.maxAge.toSeconds();
	}

	private static long ageAtSignIn(SessionRow row) {
		return (row.assurance().authTime() > 0) ? Math.max(0, row.createdAt() - row.assurance().authTime()) : 0;
	}

}
