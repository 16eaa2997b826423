package dev.authstarter.autoconfigure;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Conditional;

/** The factories of the OAuth and OpenID Connect providers. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnOwnSessions.class)
public final class AuthOAuthAutoConfiguration {

}
