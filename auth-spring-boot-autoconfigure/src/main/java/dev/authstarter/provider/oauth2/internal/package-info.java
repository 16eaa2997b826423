/**
 * The OAuth 2 and OpenID Connect handshake, and each known provider's oddities.
 */
@NullMarked
package dev.authstarter.provider.oauth2.internal;

import org.jspecify.annotations.NullMarked;
