package dev.authstarter.saml.internal;

import dev.authstarter.internal.LogText;
import dev.authstarter.signin.SignInException;

/**
 * Refuses a response or metadata. Every cause has the same error code, so that only the
 * log tells them apart.
 */
sealed class SamlException extends SignInException permits SignatureVerifier.UnknownKeyException {

	private static final long serialVersionUID = 1L;

	SamlException(String cause) {
		super("invalid_saml_response", cause);
	}

	static void require(boolean condition, String cause) {
		if (!condition) {
			throw new SamlException(cause);
		}
	}

	static void requireEqual(String what, String actual, String expected) {
		if (!expected.equals(actual)) {
			throw mismatch(what, actual, expected);
		}
	}

	static SamlException mismatch(String what, String actual, String expected) {
		return new SamlException(
				"%s is %s, expected %s".formatted(what, actual.isEmpty() ? "missing" : LogText.of(actual), expected));
	}

}
