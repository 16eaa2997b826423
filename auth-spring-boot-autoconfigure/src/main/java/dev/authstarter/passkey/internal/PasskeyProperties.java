package dev.authstarter.passkey.internal;

import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * Settings of the provider of type passkey.
 *
 * @param rpId Domain that passkeys are made for. Unset, it is the base URL's host.
 * @param forProviders Providers whose users may add a passkey. Unset, those of type link,
 * code and password.
 * @param offer Whether a user who has no passkey is offered one after signing in.
 */
record PasskeyProperties(@Nullable String rpId, @Nullable List<String> forProviders, @Nullable Boolean offer) {
}
