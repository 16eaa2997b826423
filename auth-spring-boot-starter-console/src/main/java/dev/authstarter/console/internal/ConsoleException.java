package dev.authstarter.console.internal;

import java.util.Objects;

import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;

/** A refusal whose message the console shows to the user. */
final class ConsoleException extends SignInException {

	ConsoleException(String code, String message) {
		super(code, message);
	}

	static ConsoleException forbidden(String message) {
		return new ConsoleException(ErrorCodes.FORBIDDEN, message);
	}

	static ConsoleException invalid(String message) {
		return new ConsoleException(ErrorCodes.INVALID_REQUEST, message);
	}

	Reply.View showOn(Reply.View page) {
		return page.error(code()).with("reason", Objects.requireNonNull(getMessage()));
	}

}
