/**
 * The authorization endpoint.
 */
@NullMarked
package dev.authstarter.issuer.internal.authorize;

import org.jspecify.annotations.NullMarked;
