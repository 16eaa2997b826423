/**
 * Signing in by a link that is sent to an address. Not part of the public API.
 */
@NullMarked
package dev.authstarter.provider.link.internal;

import org.jspecify.annotations.NullMarked;
