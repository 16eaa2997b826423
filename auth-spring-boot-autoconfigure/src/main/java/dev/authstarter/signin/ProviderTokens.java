package dev.authstarter.signin;

import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;

import org.jspecify.annotations.Nullable;

/** What a provider handed over for calling its API. Keep what you need in the handler. */
public final class ProviderTokens {

	private final @Nullable String accessToken;

	private final @Nullable String tokenSecret;

	private final @Nullable String refreshToken;

	private final @Nullable String idToken;

	private final @Nullable Instant expiresAt;

	private final Set<String> scopes;

	private ProviderTokens(Builder builder) {
		this.accessToken = builder.accessToken;
		this.tokenSecret = builder.tokenSecret;
		this.refreshToken = builder.refreshToken;
		this.idToken = builder.idToken;
		this.expiresAt = builder.expiresAt;
		this.scopes = builder.scopes;
	}

	/** Starts with no tokens. */
	public static Builder builder() {
		return new Builder();
	}

	/** The access token. */
	public Optional<String> accessToken() {
		return Optional.ofNullable(this.accessToken);
	}

	/** The access token's secret, in OAuth 1.0a. */
	public Optional<String> tokenSecret() {
		return Optional.ofNullable(this.tokenSecret);
	}

	/** The refresh token. */
	public Optional<String> refreshToken() {
		return Optional.ofNullable(this.refreshToken);
	}

	/** The ID token, in OpenID Connect. */
	public Optional<String> idToken() {
		return Optional.ofNullable(this.idToken);
	}

	/** When the access token ends, if the provider said. */
	public Optional<Instant> expiresAt() {
		return Optional.ofNullable(this.expiresAt);
	}

	/** The scopes that were granted. */
	public Set<String> scopes() {
		return this.scopes;
	}

	@Override
	public String toString() {
		return "ProviderTokens[hidden]";
	}

	/** Collects the tokens. A null one is left out. */
	public static final class Builder {

		private @Nullable String accessToken;

		private @Nullable String tokenSecret;

		private @Nullable String refreshToken;

		private @Nullable String idToken;

		private @Nullable Instant expiresAt;

		private Set<String> scopes = Set.of();

		private Builder() {
		}

		/** Sets the access token. */
		public Builder accessToken(@Nullable String accessToken) {
			this.accessToken = accessToken;
			return this;
		}

		/** Sets the access token's secret. */
		public Builder tokenSecret(@Nullable String tokenSecret) {
			this.tokenSecret = tokenSecret;
			return this;
		}

		/** Sets the refresh token. */
		public Builder refreshToken(@Nullable String refreshToken) {
			this.refreshToken = refreshToken;
			return this;
		}

		/** Sets the ID token. */
		public Builder idToken(@Nullable String idToken) {
			this.idToken = idToken;
			return this;
		}

		/** Sets when the access token ends. */
		public Builder expiresAt(@Nullable Instant expiresAt) {
			this.expiresAt = expiresAt;
			return this;
		}

		/** Sets the granted scopes. */
		public Builder scopes(Collection<String> scopes) {
			this.scopes = Collections.unmodifiableSet(new LinkedHashSet<>(scopes));
			return this;
		}

		/** The tokens. */
		public ProviderTokens build() {
			return new ProviderTokens(this);
		}

	}

}
