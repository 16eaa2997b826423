package dev.authstarter.session.internal;

import org.springframework.security.core.AuthenticationException;

/**
 * The user behind a valid session could not be loaded. As an
 * {@link AuthenticationException}, it reaches the entry point from a controller or a
 * template alike.
 */
public final class PrincipalUnavailableException extends AuthenticationException {

	private PrincipalUnavailableException() {
		super("The session's user is disabled or no longer exists");
	}

	private PrincipalUnavailableException(Throwable cause) {
		super("The session's user cannot be loaded right now", cause);
	}

	/** The user is disabled or gone, and the session has been revoked. */
	public static PrincipalUnavailableException sessionEnded() {
		return new PrincipalUnavailableException();
	}

	/** The session stays valid, and the response is 503. */
	public static PrincipalUnavailableException outage(Throwable cause) {
		return new PrincipalUnavailableException(cause);
	}

	public boolean isTemporary() {
		return getCause() != null;
	}

}
