/**
 * The issuer's endpoints and grants. Not public API.
 */
@NullMarked
package dev.authstarter.issuer.internal.protocol;

import org.jspecify.annotations.NullMarked;
