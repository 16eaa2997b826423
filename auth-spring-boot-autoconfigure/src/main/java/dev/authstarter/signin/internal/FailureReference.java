package dev.authstarter.signin.internal;

import java.util.HexFormat;
import java.util.Optional;

import dev.authstarter.internal.Bytes;
import dev.authstarter.signin.Provider;
import jakarta.servlet.http.HttpServletRequest;

/**
 * A short code that both the error page and the log line of a failed sign-in have, so
 * that support can find the cause from what a user reports.
 */
public final class FailureReference {

	private static final String ATTRIBUTE = FailureReference.class.getName();

	private FailureReference() {
	}

	/** Gives any failure of this request a reference, if the provider wants one. */
	public static void enableFor(Provider provider, HttpServletRequest request) {
		if (provider instanceof ConfiguredProvider builtIn && builtIn.hasFailureReferences()) {
			request.setAttribute(ATTRIBUTE, HexFormat.of().withUpperCase().formatHex(Bytes.random(4)));
		}
	}

	public static Optional<String> of(HttpServletRequest request) {
		return Optional.ofNullable((String) request.getAttribute(ATTRIBUTE));
	}

}
