/**
 * Signing in against an application's {@code AuthenticationManager}. Not part of the
 * public API.
 */
@NullMarked
package dev.authstarter.provider.springsecurity.internal;

import org.jspecify.annotations.NullMarked;
