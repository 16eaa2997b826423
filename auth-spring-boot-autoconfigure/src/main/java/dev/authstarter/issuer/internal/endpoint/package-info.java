/**
 * The issuer's controllers.
 */
@NullMarked
package dev.authstarter.issuer.internal.endpoint;

import org.jspecify.annotations.NullMarked;
