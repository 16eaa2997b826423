/**
 * Ties the application's {@code HttpSession} to the signed-in user. Not part of the
 * public API.
 */
@NullMarked
package dev.authstarter.web.internal.httpsession;

import org.jspecify.annotations.NullMarked;
