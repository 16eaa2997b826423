package dev.authstarter.autoconfigure;

import org.springframework.boot.autoconfigure.AutoConfiguration;

/** The client role. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
public final class AuthClientAutoConfiguration {

}
