package dev.authstarter.session;

/**
 * Published when a live session is ended before its time. Only the starter implements it.
 */
public interface SessionRevokedEvent {

	/** The session as it last was. */
	SessionInfo session();

	/** What ended it. */
	Reason reason();

	/** What ended a session. Later releases may add reasons. */
	enum Reason {

		/** Its holder signed out. */
		SIGNED_OUT,

		/** The browser got a new session, or somebody else signed in there. */
		REPLACED,

		/** The application revoked it. */
		REVOKED,

		/**
		 * The {@link SessionRefresher} ended it, or {@code auth.allowed-emails} or MFA no
		 * longer allows it.
		 */
		REFUSED,

		/** Its owner set a new password. */
		PASSWORD_CHANGED,

		/**
		 * A spent refresh token or authorization code was shown again, so one may be
		 * stolen.
		 */
		REUSED

	}

}
