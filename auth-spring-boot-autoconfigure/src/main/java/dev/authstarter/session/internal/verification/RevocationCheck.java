package dev.authstarter.session.internal.verification;

/** Whether the session behind a well-signed token still stands. */
public interface RevocationCheck {

	/** Where there are no rows to look at: without a store, and in the client role. */
	RevocationCheck NONE = new RevocationCheck() {

		@Override
		public boolean isActive(SessionTokenClaims token) {
			return true;
		}

		@Override
		public boolean isRenewable(String sessionId) {
			return false;
		}

	};

	boolean isActive(SessionTokenClaims token);

	/** Whether the session is live and was issued as a cookie. */
	boolean isRenewable(String sessionId);

}
