/**
 * OpenID Connect providers that an application builds at run time.
 */
@NullMarked
package dev.authstarter.provider.oauth2;

import org.jspecify.annotations.NullMarked;
