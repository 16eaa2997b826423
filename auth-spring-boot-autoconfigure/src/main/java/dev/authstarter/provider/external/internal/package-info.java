/**
 * Sign-ins from the application's own logins. Not part of the public API.
 */
@NullMarked
package dev.authstarter.provider.external.internal;

import org.jspecify.annotations.NullMarked;
