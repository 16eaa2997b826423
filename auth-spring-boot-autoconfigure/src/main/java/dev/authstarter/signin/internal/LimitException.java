package dev.authstarter.signin.internal;

import java.time.Duration;

import dev.authstarter.signin.SignInException;

/** A limit was reached. */
public final class LimitException extends SignInException {

	private final long seconds;

	public LimitException(String limit, Duration wait) {
		super(ErrorCodes.TOO_MANY_REQUESTS, "The limit '" + limit + "' was reached");
		this.seconds = Math.max(1, wait.plusMillis(999).toSeconds());
	}

	public long seconds() {
		return this.seconds;
	}

}
