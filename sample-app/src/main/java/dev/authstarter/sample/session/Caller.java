package dev.authstarter.sample.session;

/** Whoever may call the API. */
public sealed interface Caller permits User, ApiKey {

	String accountId();

}
