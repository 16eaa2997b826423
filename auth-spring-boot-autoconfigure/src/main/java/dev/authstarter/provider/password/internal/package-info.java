/**
 * Signing in, registering and resetting with a password. Not part of the public API.
 */
@NullMarked
package dev.authstarter.provider.password.internal;

import org.jspecify.annotations.NullMarked;
