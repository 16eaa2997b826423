package dev.authstarter.signin.internal;

import java.util.Map;

import dev.authstarter.session.SessionRevokedEvent;

/**
 * A provider whose sign-in has effects that must wait for the gates, or a proof that can
 * lapse meanwhile. It gets its {@link AuthenticationResult#pendingChanges()} back.
 */
public interface DeferredCommitProvider {

	/**
	 * Called once no gate can refuse the person; before the handler if there is no such
	 * gate.
	 */
	default void commit(Map<String, String> dues) {
	}

	/**
	 * Called once no gate can refuse the person, with the subject that the handler chose.
	 */
	default void onSubjectAccepted(Map<String, String> dues, String subject) {
	}

	/**
	 * What is kept of the dues once they are collected: no password hash, and what
	 * {@link #isStillValid} must check from then on.
	 */
	default Map<String, String> afterCommit(Map<String, String> dues) {
		return dues;
	}

	/**
	 * Called if the handler refuses the person, or gives another subject than a
	 * passkey's.
	 */
	default void onRejected(Map<String, String> dues) {
	}

	/** Called once the sign-in's session is stored, before {@link #isStillValid}. */
	default void onSessionStored(Map<String, String> dues, String subject) {
	}

	/**
	 * Asked at each gate, and once the session is stored; if not, that is revoked again.
	 */
	boolean isStillValid(Map<String, String> dues);

	/** What to say when {@link #isStillValid} is false. */
	Invalidation invalidation();

	record Invalidation(String error, String detail, SessionRevokedEvent.Reason reason) {
	}

}
