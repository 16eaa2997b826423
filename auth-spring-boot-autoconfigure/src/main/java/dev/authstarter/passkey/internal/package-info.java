/**
 * Wiring passkeys, second factors and the account page.
 */
@NullMarked
package dev.authstarter.passkey.internal;

import org.jspecify.annotations.NullMarked;
