/**
 * The issuer's settings and wiring. Not public API.
 */
@NullMarked
package dev.authstarter.issuer.internal;

import org.jspecify.annotations.NullMarked;
