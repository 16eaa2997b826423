package dev.authstarter.autoconfigure;

import org.jspecify.annotations.Nullable;

/**
 * The settings under {@code auth.client}.
 *
 * @param issuer URL of the issuer whose tokens this application accepts.
 */
public record ClientProperties(@Nullable String issuer) {
}
