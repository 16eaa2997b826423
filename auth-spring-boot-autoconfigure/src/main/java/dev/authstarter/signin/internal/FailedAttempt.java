package dev.authstarter.signin.internal;

import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.signin.SignInException;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.DisabledException;
import org.springframework.security.core.AuthenticationException;

/**
 * Why this request's {@link Claimant} failed to authenticate. A provider leaves it on the
 * request for event listeners, since the response must not reveal it.
 */
public record FailedAttempt(AuthenticationException cause) {

	private static final String ATTRIBUTE = FailedAttempt.class.getName();

	public static Optional<FailedAttempt> of(HttpServletRequest request) {
		return Optional.ofNullable((FailedAttempt) request.getAttribute(ATTRIBUTE));
	}

	/** A wrong password, code or passkey. */
	public static FailedAttempt badCredentials() {
		return new FailedAttempt(new BadCredentialsException("Bad credentials"));
	}

	/** A user who has authenticated, but whom the application does not let in. */
	public static FailedAttempt refused() {
		return new FailedAttempt(new DisabledException("The user is not allowed to sign in"));
	}

	/** Runs a check, and records the attempt if it throws a {@link SignInException}. */
	public static <T> T recordIfThrown(HttpServletRequest request, Supplier<FailedAttempt> attempt, Supplier<T> check) {
		try {
			return check.get();
		}
		catch (SignInException ex) {
			attempt.get().saveTo(request);
			throw ex;
		}
	}

	public static void clear(HttpServletRequest request) {
		request.removeAttribute(ATTRIBUTE);
	}

	public void saveTo(HttpServletRequest request) {
		request.setAttribute(ATTRIBUTE, this);
	}

}
