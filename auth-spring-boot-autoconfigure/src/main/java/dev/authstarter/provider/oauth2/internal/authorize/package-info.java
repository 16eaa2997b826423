/**
 * The parts of an authorization request to an OAuth provider.
 */
@NullMarked
package dev.authstarter.provider.oauth2.internal.authorize;

import org.jspecify.annotations.NullMarked;
