package dev.authstarter.session;

import org.jspecify.annotations.Nullable;

/**
 * The session record of an application that has no {@code SignInHandler}. Take it as an
 * {@link AuthSession} parameter. The session's own subject is {@code
 * <provider>:<subject>}.
 *
 * @param provider the name of the provider that was used
 * @param subject the user's id at that provider
 * @param email the address, if it was verified
 * @param name the user's name, if the provider supplied one
 */
@SessionType("identity")
public record IdentitySession(String provider, String subject, @Nullable String email, @Nullable String name) {
}
