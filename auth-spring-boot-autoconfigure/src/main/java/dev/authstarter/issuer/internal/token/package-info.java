/**
 * Access tokens, ID tokens, authorization codes and refresh tokens.
 */
@NullMarked
package dev.authstarter.issuer.internal.token;

import org.jspecify.annotations.NullMarked;
