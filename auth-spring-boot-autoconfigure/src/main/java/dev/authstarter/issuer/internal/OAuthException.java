package dev.authstarter.issuer.internal;

import com.nimbusds.oauth2.sdk.ErrorObject;
import dev.authstarter.internal.LogText;
import dev.authstarter.signin.internal.ErrorCodes;

/**
 * A refusal in the protocol's own words. The description goes to the client, so it holds
 * no secret.
 */
final class OAuthException extends RuntimeException {

	private final String code;

	OAuthException(String code, String description) {
		super(description, null, false, false);
		this.code = code;
	}

	static OAuthException invalidRequest(String description) {
		return new OAuthException("invalid_request", description);
	}

	static OAuthException invalidGrant(String description) {
		return new OAuthException("invalid_grant", description);
	}

	static OAuthException invalidClient(String description) {
		return new OAuthException("invalid_client", description);
	}

	String code() {
		return this.code;
	}

	int status() {
		return switch (this.code) {
			case "invalid_client", "invalid_token" -> 401;
			case ErrorCodes.SERVER_ERROR -> 500;
			case ErrorCodes.UNAVAILABLE -> 503;
			default -> 400;
		};
	}

	/** RFC 6749 §5.2 allows only some ASCII characters in a description. */
	ErrorObject error() {
		return new ErrorObject(this.code, ErrorObject.removeIllegalChars(LogText.of(getMessage())));
	}

}
