/**
 * Wiring sessions and sign-in.
 */
@NullMarked
package dev.authstarter.issuer.sso.internal;

import org.jspecify.annotations.NullMarked;
