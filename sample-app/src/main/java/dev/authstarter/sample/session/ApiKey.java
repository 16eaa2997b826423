package dev.authstarter.sample.session;

import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;

/** A program that acts for an account. It cannot reach the settings to make more keys. */
@SessionType(value = "api-key", paths = "/api/**")
public record ApiKey(@SessionSubject String accountId, String label) implements Caller {
}
