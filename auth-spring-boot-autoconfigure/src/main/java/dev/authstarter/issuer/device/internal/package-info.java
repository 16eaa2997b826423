/**
 * The device flow (RFC 8628), for command lines and televisions.
 */
@NullMarked
package dev.authstarter.issuer.device.internal;

import org.jspecify.annotations.NullMarked;
