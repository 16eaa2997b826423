/**
 * Protected resources (RFC 9728): the parts of an application that third-party clients
 * may call.
 */
@NullMarked
package dev.authstarter.resource.internal;

import org.jspecify.annotations.NullMarked;
