/**
 * The device authorization grant (RFC 8628), for CLIs and TVs.
 */
@NullMarked
package dev.authstarter.issuer.device.internal;

import org.jspecify.annotations.NullMarked;
