/**
 * OAuth errors, parameters and redirect URIs.
 */
@NullMarked
package dev.authstarter.issuer.internal.protocol;

import org.jspecify.annotations.NullMarked;
