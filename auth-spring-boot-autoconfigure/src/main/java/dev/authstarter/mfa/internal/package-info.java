/**
 * Multi-factor authentication with TOTP, passkeys and recovery codes.
 */
@NullMarked
package dev.authstarter.mfa.internal;

import org.jspecify.annotations.NullMarked;
