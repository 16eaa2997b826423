package dev.authstarter.sample.account;

import dev.authstarter.signin.Identity;

/** What an account is keyed by. A subject means nothing without its provider. */
public record SignInMethod(String provider, String subject) {

	static SignInMethod of(Identity identity) {
		return new SignInMethod(identity.provider(), identity.subject());
	}

}
