/**
 * The token, UserInfo, revocation, introspection and discovery endpoints.
 */
@NullMarked
package dev.authstarter.issuer.internal.endpoint;

import org.jspecify.annotations.NullMarked;
