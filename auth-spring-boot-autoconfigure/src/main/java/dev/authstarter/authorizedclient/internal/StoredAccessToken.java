package dev.authstarter.authorizedclient.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

import dev.authstarter.signin.ProviderTokens;
import org.jspecify.annotations.Nullable;

/**
 * An access token. The component names are the keys of the stored JSON.
 *
 * @param expiresAt null if the provider reported no expiry
 */
record StoredAccessToken(String value, Instant storedAt, @Nullable Instant expiresAt, List<String> scopes) {

	/** Leaves time for the API call, and allows for clock skew. */
	private static final Duration REFRESH_MARGIN = Duration.ofMinutes(1);

	static StoredAccessToken of(ProviderTokens tokens, Instant now) {
		return new StoredAccessToken(tokens.accessToken().orElseThrow(), now, tokens.expiresAt().orElse(null),
				List.copyOf(tokens.scopes()));
	}

	/** A node whose clock is behind must not use a token that was stored as expired. */
	boolean isExpired(Instant now) {
		return this.expiresAt != null && !(now.isBefore(this.expiresAt) && this.storedAt.isBefore(this.expiresAt));
	}

	/** The margin shrinks for a short-lived token, or every call would refresh it. */
	boolean expiresSoon(Instant now) {
		if (this.expiresAt == null) {
			return false;
		}
		Duration halfLife = Duration.between(this.storedAt, this.expiresAt).dividedBy(2);
		return isExpired(now.plus(Collections.min(List.of(REFRESH_MARGIN, halfLife))));
	}

	StoredAccessToken expired() {
		return new StoredAccessToken(this.value, this.storedAt, this.storedAt, this.scopes);
	}

	@Override
	public String toString() {
		return "StoredAccessToken[hidden]";
	}

}
