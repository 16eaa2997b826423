package dev.authstarter.autoconfigure;

import org.springframework.boot.autoconfigure.AutoConfiguration;

/** The issuer role. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
public final class AuthIssuerAutoConfiguration {

}
