/**
 * Wiring sessions and sign-in.
 */
@NullMarked
package dev.authstarter.autoconfigure.internal.signin;

import org.jspecify.annotations.NullMarked;
