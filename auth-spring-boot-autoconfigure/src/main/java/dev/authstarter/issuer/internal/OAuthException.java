package dev.authstarter.issuer.internal;

import java.util.List;
import java.util.function.Predicate;

import com.nimbusds.oauth2.sdk.ErrorObject;
import dev.authstarter.internal.LogText;
import dev.authstarter.signin.internal.ErrorCodes;

/**
 * An OAuth error (RFC 6749 §5.2). The description is sent to the client, so it must hold
 * no secret.
 */
public final class OAuthException extends RuntimeException {

	private final String code;

	public OAuthException(String code, String description) {
		super(description, null, false, false);
		this.code = code;
	}

	public static OAuthException invalidRequest(String description) {
		return new OAuthException("invalid_request", description);
	}

	public static OAuthException invalidGrant(String description) {
		return new OAuthException("invalid_grant", description);
	}

	public static OAuthException invalidClient(String description) {
		return new OAuthException("invalid_client", description);
	}

	/** Names the first value that is not allowed in the description. */
	public static void requireAll(List<String> values, Predicate<String> allowed, String code, String description) {
		for (String value : values) {
			if (!allowed.test(value)) {
				throw new OAuthException(code, description + value);
			}
		}
	}

	public String code() {
		return this.code;
	}

	public int status() {
		return switch (this.code) {
			case "invalid_client", "invalid_token" -> 401;
			case ErrorCodes.SERVER_ERROR -> 500;
			case ErrorCodes.UNAVAILABLE -> 503;
			default -> 400;
		};
	}

	/** RFC 6749 §5.2 allows only some ASCII characters in a description. */
	public ErrorObject error() {
		return new ErrorObject(this.code, ErrorObject.removeIllegalChars(LogText.of(getMessage())));
	}

}
