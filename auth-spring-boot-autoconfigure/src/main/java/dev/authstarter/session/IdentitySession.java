package dev.authstarter.session;

import org.jspecify.annotations.Nullable;

/**
 * Take this as an {@link AuthSession} parameter in an application that has no
 * {@code SignInHandler}: it is the session issued then. The session's own subject is
 * {@code <provider>:<subject>}.
 *
 * @param provider the name of the provider that was used
 * @param subject the person's id at that provider
 * @param email the address, if it was proven
 * @param name the person's name, if the provider gave one
 */
@SessionType("identity")
public record IdentitySession(String provider, String subject, @Nullable String email, @Nullable String name) {
}
