package dev.authstarter.audit.internal;

import java.util.Optional;

import dev.authstarter.event.AuthEvent;

/**
 * The parts of a subject's history. Each has its own limit, so that a flood of one sort
 * of event pushes out no other.
 */
enum HistoryCategory {

	SIGN_INS("in", 50),

	SESSIONS("ses", 30),

	/** What anybody who knows the address can cause. */
	FAILED_SIGN_INS("try", 20),

	/** Failures of somebody who has a session or a first factor. */
	OTHER_FAILURES("err", 20),

	CREDENTIALS("cred", 50),

	/** What staff or the application did to the account. */
	ADMINISTRATION("adm", 50),

	/** What the subject did to other accounts. */
	AS_ACTOR("act", 100),

	OTHER("etc", 30);

	private final String prefix;

	private final int limit;

	HistoryCategory(String code, int limit) {
		this.prefix = code + "-";
		this.limit = limit;
	}

	/** How the stored names of its entries start. */
	String prefix() {
		return this.prefix;
	}

	int limit() {
		return this.limit;
	}

	static HistoryCategory forActor(AuthEvent event) {
		return (forSubject(event) == SESSIONS) ? SESSIONS : AS_ACTOR;
	}

	static HistoryCategory forSubject(AuthEvent event) {
		HistoryCategory byType = switch (event.type()) {
			case AuthEvent.SIGNED_IN ->
				event.detail().equals(Optional.of(SignInAuditListener.SINGLE_SIGN_ON)) ? SESSIONS : SIGN_INS;
			case AuthEvent.SIGN_IN_FAILED -> FAILED_SIGN_INS;
			case AuthEvent.SIGNED_OUT, AuthEvent.SESSION_CREATED, AuthEvent.SESSION_REVOKED -> SESSIONS;
			case AuthEvent.REGISTERED, AuthEvent.PASSWORD_CHANGED, AuthEvent.PASSWORD_RESET, AuthEvent.EMAIL_CHANGED ->
				CREDENTIALS;
			case AuthEvent.FACTOR_CHANGED ->
				event.detail().equals(Optional.of("passkey_renamed")) ? OTHER : CREDENTIALS;
			case AuthEvent.ACCOUNT_BLOCKED, AuthEvent.ACCOUNT_UNBLOCKED, AuthEvent.ACCOUNT_UNLOCKED -> ADMINISTRATION;
			default -> OTHER;
		};
		// One action by staff can revoke many sessions.
		if (byType == SESSIONS || byType == FAILED_SIGN_INS) {
			return byType;
		}
		if (event.outcome() == AuthEvent.Outcome.FAILURE) {
			return OTHER_FAILURES;
		}
		return event.actor().isPresent() ? ADMINISTRATION : byType;
	}

}
