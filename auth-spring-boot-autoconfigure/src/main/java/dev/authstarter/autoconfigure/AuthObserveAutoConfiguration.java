package dev.authstarter.autoconfigure;

import org.springframework.boot.autoconfigure.AutoConfiguration;

/** Metrics and health. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
public final class AuthObserveAutoConfiguration {

}
