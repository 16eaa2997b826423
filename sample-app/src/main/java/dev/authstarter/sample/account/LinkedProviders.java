package dev.authstarter.sample.account;

import java.util.Set;
import java.util.stream.Collectors;

import dev.authstarter.web.AccountMethods;

import org.springframework.stereotype.Component;

/** Tells the re-authentication page which ways of signing in to offer. */
@Component
class LinkedProviders implements AccountMethods {

	private final SignInMethods methods;

	LinkedProviders(SignInMethods methods) {
		this.methods = methods;
	}

	@Override
	public Set<String> providersOf(String subject) {
		return this.methods.of(subject).stream().map(SignInMethod::provider).collect(Collectors.toSet());
	}

}
