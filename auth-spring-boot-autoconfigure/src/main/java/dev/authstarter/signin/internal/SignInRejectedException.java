package dev.authstarter.signin.internal;

import dev.authstarter.signin.SignInException;

/**
 * A refusal whose reason the application worded. That is for the visitor, and stays out
 * of the log.
 */
public final class SignInRejectedException extends SignInException {

	private final String reason;

	public SignInRejectedException(String code, String reason) {
		super(code, "The application refused");
		this.reason = reason;
	}

	String reason() {
		return this.reason;
	}

}
