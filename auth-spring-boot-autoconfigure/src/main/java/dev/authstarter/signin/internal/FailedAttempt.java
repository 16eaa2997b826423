package dev.authstarter.signin.internal;

import java.util.Optional;

import jakarta.servlet.http.HttpServletRequest;

import org.springframework.security.core.AuthenticationException;

/**
 * Who failed to authenticate in this request, and why. A provider leaves it on the
 * request for event listeners, since the response must reveal neither.
 *
 * @param name the user name as it was typed
 */
public record FailedAttempt(String name, AuthenticationException cause) {

	private static final String ATTRIBUTE = FailedAttempt.class.getName();

	public static Optional<FailedAttempt> of(HttpServletRequest request) {
		return Optional.ofNullable((FailedAttempt) request.getAttribute(ATTRIBUTE));
	}

	public void saveTo(HttpServletRequest request) {
		request.setAttribute(ATTRIBUTE, this);
	}

}
