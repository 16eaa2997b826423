package dev.authstarter.sample.account;

/** What an account is keyed by. A subject means nothing without its provider. */
public record SignInMethod(String provider, String subject) {
}
