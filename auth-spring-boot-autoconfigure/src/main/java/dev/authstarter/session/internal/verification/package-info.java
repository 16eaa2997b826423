/**
 * Verifying a token, and the caches behind that.
 */
@NullMarked
package dev.authstarter.session.internal.verification;

import org.jspecify.annotations.NullMarked;
