/**
 * The issuer role: an OAuth 2 and OpenID Connect server for the owner's other
 * applications.
 */
@NullMarked
package dev.authstarter.issuer;

import org.jspecify.annotations.NullMarked;
