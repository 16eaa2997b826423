/**
 * Signing in by a code that is sent to an address. Not part of the public API.
 */
@NullMarked
package dev.authstarter.provider.code.internal;

import org.jspecify.annotations.NullMarked;
