/**
 * A SCIM 2.0 server (RFC 7643 and RFC 7644) for each enterprise connection.
 */
@NullMarked
package dev.authstarter.scim.internal;

import org.jspecify.annotations.NullMarked;
