/**
 * A client's codes and tokens.
 */
@NullMarked
package dev.authstarter.issuer.resource.internal;

import org.jspecify.annotations.NullMarked;
