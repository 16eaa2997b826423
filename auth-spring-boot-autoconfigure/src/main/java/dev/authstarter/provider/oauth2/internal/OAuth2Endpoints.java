package dev.authstarter.provider.oauth2.internal;

import org.jspecify.annotations.Nullable;

/** A provider's endpoint URLs; null where unknown. */
record OAuth2Endpoints(@Nullable String authorization, @Nullable String token, @Nullable String userInfo,
		@Nullable String jwkSet) {

	static final OAuth2Endpoints NONE = new OAuth2Endpoints(null, null, null, null);

	OAuth2Endpoints or(OAuth2Endpoints other) {
		return new OAuth2Endpoints((this.authorization != null) ? this.authorization : other.authorization,
				(this.token != null) ? this.token : other.token,
				(this.userInfo != null) ? this.userInfo : other.userInfo,
				(this.jwkSet != null) ? this.jwkSet : other.jwkSet);
	}

}
