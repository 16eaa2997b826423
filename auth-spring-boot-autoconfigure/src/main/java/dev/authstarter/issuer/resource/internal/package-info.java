/**
 * Resource indicators (RFC 8707), and the access tokens of third parties.
 */
@NullMarked
package dev.authstarter.issuer.resource.internal;

import org.jspecify.annotations.NullMarked;
