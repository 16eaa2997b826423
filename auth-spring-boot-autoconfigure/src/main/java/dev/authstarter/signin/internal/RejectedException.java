package dev.authstarter.signin.internal;

import dev.authstarter.signin.SignInException;

/** The handler refused. Its reason is for the visitor, and stays out of the log. */
final class RejectedException extends SignInException {

	private final String reason;

	RejectedException(String reason) {
		super(ErrorCodes.REJECTED, "The SignInHandler refused");
		this.reason = reason;
	}

	String reason() {
		return this.reason;
	}

}
