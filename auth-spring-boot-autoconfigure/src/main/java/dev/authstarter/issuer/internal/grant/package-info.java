/**
 * The grants of the token endpoint.
 */
@NullMarked
package dev.authstarter.issuer.internal.grant;

import org.jspecify.annotations.NullMarked;
