package dev.authstarter.session.internal;

import org.jspecify.annotations.Nullable;

import org.springframework.security.core.AuthenticationException;

/**
 * The user behind a valid session could not be loaded. As an
 * {@link AuthenticationException}, it reaches the entry point from a controller or a
 * template alike.
 */
public final class PrincipalUnavailableException extends AuthenticationException {

	private final boolean temporary;

	private PrincipalUnavailableException(String message, @Nullable Throwable cause, boolean temporary) {
		super(message, cause);
		this.temporary = temporary;
	}

	/** The user is disabled or gone, and the session has been revoked. */
	public static PrincipalUnavailableException sessionEnded() {
		return new PrincipalUnavailableException("The session's user is disabled or no longer exists", null, false);
	}

	/** The session stays valid, and the response is 503. */
	public static PrincipalUnavailableException outage(Throwable cause) {
		return new PrincipalUnavailableException("The session's user cannot be loaded right now", cause, true);
	}

	public boolean isTemporary() {
		return this.temporary;
	}

}
