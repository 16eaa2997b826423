/**
 * The OAuth 1.0a handshake and its signature (RFC 5849).
 */
@NullMarked
package dev.authstarter.provider.oauth1.internal;

import org.jspecify.annotations.NullMarked;
