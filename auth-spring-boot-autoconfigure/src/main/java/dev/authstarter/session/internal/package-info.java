/**
 * Issuing, verifying, renewing and revoking sessions. Not part of the public API.
 */
@NullMarked
package dev.authstarter.session.internal;

import org.jspecify.annotations.NullMarked;
