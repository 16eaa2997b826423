/**
 * Passkeys (WebAuthn): the provider, its sign-in steps and its account page section.
 */
@NullMarked
package dev.authstarter.passkey.internal;

import org.jspecify.annotations.NullMarked;
