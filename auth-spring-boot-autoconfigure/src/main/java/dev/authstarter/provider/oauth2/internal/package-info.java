/** Sign-in by OAuth 2 and OpenID Connect, with presets for well-known providers. */
@NullMarked
package dev.authstarter.provider.oauth2.internal;

import org.jspecify.annotations.NullMarked;
