/**
 * Signing in: providers, the identity they prove, and the handler that turns it into a
 * session.
 */
@NullMarked
package dev.authstarter.signin;

import org.jspecify.annotations.NullMarked;
