package dev.authstarter.provider.oauth2.internal;

import org.jspecify.annotations.Nullable;

/** A provider's URLs, as far as they are known. */
public record Endpoints(@Nullable String authorization, @Nullable String token, @Nullable String userInfo,
		@Nullable String keys) {

	static final Endpoints NONE = new Endpoints(null, null, null, null);

	Endpoints or(Endpoints other) {
		return new Endpoints((this.authorization != null) ? this.authorization : other.authorization,
				(this.token != null) ? this.token : other.token,
				(this.userInfo != null) ? this.userInfo : other.userInfo, (this.keys != null) ? this.keys : other.keys);
	}

}
