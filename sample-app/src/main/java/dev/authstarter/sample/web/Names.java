package dev.authstarter.sample.web;

import dev.authstarter.sample.account.Account;

import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

final class Names {

	private Names() {
	}

	/** The forms enforce the same, so only a program sees this error. */
	static String checked(String typed) {
		if (typed.isBlank() || typed.length() > Account.MAX_NAME_LENGTH) {
			throw new ResponseStatusException(HttpStatus.BAD_REQUEST,
					"A name has 1 to %d characters".formatted(Account.MAX_NAME_LENGTH));
		}
		return typed.strip();
	}

}
