package dev.authstarter.client;

/**
 * Thrown by an {@link IssuerClient} if a code or token is invalid. Retrying will not
 * help.
 */
public final class IssuerRefusedException extends RuntimeException {

	/** What was invalid. */
	private final Reason reason;

	/** The message must not contain a token. */
	public IssuerRefusedException(Reason reason, String message) {
		super(message);
		this.reason = reason;
	}

	/** What was invalid. */
	public Reason reason() {
		return this.reason;
	}

	/** What was invalid. Later releases may add reasons. */
	public enum Reason {

		/**
		 * The code is unknown, used or expired, or its verifier or redirect URI does not
		 * match.
		 */
		INVALID_CODE,

		/** The refresh token is unknown, used, expired or revoked. */
		INVALID_REFRESH_TOKEN,

		/** The access token is invalid, expired or meant for another audience. */
		INVALID_ACCESS_TOKEN,

		/**
		 * The access token is valid, but its type and properties match none of this
		 * application's session records.
		 */
		INVALID_SUBJECT

	}

}
