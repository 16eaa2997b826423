package dev.authstarter.session;

/**
 * Published when a session is revoked before it expires. Only the starter implements it.
 */
public interface SessionRevokedEvent {

	/** The session as it was when it was revoked. */
	SessionInfo session();

	/** What ended it. */
	Reason reason();

	/** What ended a session. Later releases may add reasons. */
	enum Reason {

		/** The user signed out. */
		SIGNED_OUT,

		/** The browser got a new session, or somebody else signed in there. */
		REPLACED,

		/** The application revoked it. */
		REVOKED,

		/**
		 * The {@link SessionRefresher} ended it, or a {@code SignInPolicy}, {@code
		 * auth.allowed-emails} or MFA no longer allows it.
		 */
		REFUSED,

		/** The user set a new password. */
		PASSWORD_CHANGED,

		/**
		 * A refresh token or authorization code was used twice, so it may have been
		 * stolen.
		 */
		REUSED

	}

}
