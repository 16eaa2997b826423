package dev.authstarter.passkey.internal;

import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * The passkey provider.
 *
 * @param rpId WebAuthn relying party ID. Default: the base URL's host.
 * @param forProviders Providers whose users may add passkeys. Default: types link, code,
 * password and spring-security.
 * @param offer Whether to offer passkey creation after sign-in to users without one.
 */
record PasskeyProperties(@Nullable String rpId, @Nullable List<String> forProviders, @Nullable Boolean offer) {
}
