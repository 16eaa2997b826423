/**
 * Signs an application's own calls to an OAuth 1.0a API.
 */
@NullMarked
package dev.authstarter.provider.oauth1;

import org.jspecify.annotations.NullMarked;
