package dev.authstarter.connection.internal;

/** Why the starter closes a connection. */
enum CloseReason {

	/** The session was revoked, has expired, or no longer has the same authorities. */
	SESSION_ENDED,

	/** The store or the authorization server has been unavailable for minutes. */
	SESSION_UNVERIFIED

}
