package dev.authstarter.client;

/**
 * Catch this from an {@link IssuerClient} to learn that a code or token is no good.
 * Trying again will not help.
 */
public final class IssuerRefusedException extends RuntimeException {

	/** What was no good. */
	private final Reason reason;

	/** The message must hold no token. */
	public IssuerRefusedException(Reason reason, String message) {
		super(message);
		this.reason = reason;
	}

	/** What was no good. */
	public Reason reason() {
		return this.reason;
	}

	/** What was no good. Later releases may add reasons. */
	public enum Reason {

		/**
		 * The code is wrong, spent or expired, or its verifier or redirect URI does not
		 * match.
		 */
		INVALID_CODE,

		/** The refresh token is wrong, spent, expired or revoked. */
		INVALID_REFRESH_TOKEN,

		/** The access token is wrong, expired or meant for another audience. */
		INVALID_ACCESS_TOKEN,

		/**
		 * The access token is good, but its type and properties fit none of this
		 * application's session records.
		 */
		INVALID_SUBJECT

	}

}
