package dev.authstarter.provider.oauth1.internal;

import org.jspecify.annotations.Nullable;

/**
 * Settings of providers of type oauth1 and smugmug.
 *
 * @param requestTokenUri URL that gives the request token.
 * @param access For smugmug, Public or Full. Unset, it is Public.
 * @param permissions For smugmug, Read, Add or Modify. Unset, it is Read.
 */
record OAuth1ProviderProperties(@Nullable String requestTokenUri, @Nullable String access,
		@Nullable String permissions) {
}
