package dev.authstarter.signin.internal;

import java.util.Map;

import dev.authstarter.session.SessionRevokedEvent;

/**
 * A provider whose sign-in has changes that must wait for MFA, such as a new password, or
 * whose credential can be revoked during the sign-in. Each method is given the provider's
 * {@link AuthenticationResult#pendingChanges()}.
 */
public interface DeferredCommitProvider {

	/** Makes the changes: after MFA, or before the handler if MFA is off. */
	default void commit(Map<String, String> changes) {
	}

	/** Called after MFA, with the subject that the handler chose. */
	default void onSubjectAccepted(Map<String, String> changes, String subject) {
	}

	/**
	 * What to keep after the commit: no password hash, only what {@link #isStillValid}
	 * needs.
	 */
	default Map<String, String> afterCommit(Map<String, String> changes) {
		return changes;
	}

	/**
	 * Called if the handler refuses the person, or gives another subject than a
	 * passkey's.
	 */
	default void onRejected(Map<String, String> changes) {
	}

	/** Called once the sign-in's session is stored, before {@link #isStillValid}. */
	default void onSessionStored(Map<String, String> changes, String subject) {
	}

	/**
	 * Checked at each step, and after the session is stored. False ends the sign-in and
	 * its session.
	 */
	boolean isStillValid(Map<String, String> changes);

	/** The error to report when {@link #isStillValid} is false. */
	Invalidation invalidation();

	record Invalidation(String error, String detail, SessionRevokedEvent.Reason reason) {
	}

}
