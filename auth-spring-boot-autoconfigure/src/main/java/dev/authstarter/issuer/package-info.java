/**
 * The issuer role: an OAuth 2 and OpenID Connect server for other applications.
 */
@NullMarked
package dev.authstarter.issuer;

import org.jspecify.annotations.NullMarked;
