package dev.authstarter.autoconfigure;

import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code auth.issuer}.
 *
 * @param enabled Whether the application is also an OAuth 2 and OpenID Connect server.
 */
public record IssuerProperties(@DefaultValue("false") boolean enabled) {
}
