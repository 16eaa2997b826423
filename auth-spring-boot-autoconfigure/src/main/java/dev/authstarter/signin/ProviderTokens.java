package dev.authstarter.signin;

import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;

import org.jspecify.annotations.Nullable;

/**
 * The tokens that an OAuth or OpenID Connect provider issued, with which the application
 * can call the provider's API.
 * <p>
 * With {@code store-tokens: true} on the provider, the starter
 * {@linkplain dev.authstarter.authorizedclient stores and refreshes them}. Do not redeem
 * the refresh token yourself then, since it may be single-use.
 * <p>
 * Otherwise it keeps them only while a sign-in waits at MFA or at a step, encrypted, so
 * that a {@link SignInCompletionHandler} can save the ones you need:
 *
 * <pre class="code">
 * &#64;Bean
 * SignInCompletionHandler saveRefreshToken(TokenVault vault) {
 *     return (signIn, session) -&gt; signIn.identity()
 *         .tokens()
 *         .refreshToken()
 *         .ifPresent((token) -&gt; vault.save(session.subject(), token));
 * }
 * </pre>
 * <p>
 * To call an OAuth 1.0a API, use {@link dev.authstarter.provider.oauth1.OAuth1Interceptor
 * OAuth1Interceptor}.
 */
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

	/** Returns a builder that has no tokens. */
	public static Builder builder() {
		return new Builder();
	}

	/**
	 * Returns the access token. It is empty if the browser posted an ID token and no
	 * authorization code was exchanged, as with Google when no {@code client-secret} is
	 * set.
	 */
	public Optional<String> accessToken() {
		return Optional.ofNullable(this.accessToken);
	}

	/** Returns the access token's secret, which only OAuth 1.0a providers issue. */
	public Optional<String> tokenSecret() {
		return Optional.ofNullable(this.tokenSecret);
	}

	/**
	 * Returns the refresh token. Most providers issue one only on request, such as Google
	 * with {@code offline-access: true} or X with the scope {@code offline.access}.
	 */
	public Optional<String> refreshToken() {
		return Optional.ofNullable(this.refreshToken);
	}

	/**
	 * Returns the validated ID token of an OpenID Connect provider. It is empty for a
	 * plain OAuth 2.0 provider, even if the token response had one.
	 */
	public Optional<String> idToken() {
		return Optional.ofNullable(this.idToken);
	}

	/** Returns when the access token expires, if the provider reported it. */
	public Optional<Instant> expiresAt() {
		return Optional.ofNullable(this.expiresAt);
	}

	/**
	 * Returns the granted scopes. If the provider's token response names none, they are
	 * the requested scopes (RFC 6749 §5.1).
	 */
	public Set<String> scopes() {
		return this.scopes;
	}

	@Override
	public String toString() {
		return "ProviderTokens[hidden]";
	}

	/**
	 * Builds {@link ProviderTokens}. A value that is {@code null} is treated as absent.
	 */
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

		/** Sets the OAuth 1.0a token secret. */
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

		/** Sets when the access token expires. */
		public Builder expiresAt(@Nullable Instant expiresAt) {
			this.expiresAt = expiresAt;
			return this;
		}

		/** Sets the granted scopes. */
		public Builder scopes(Collection<String> scopes) {
			this.scopes = Collections.unmodifiableSet(new LinkedHashSet<>(scopes));
			return this;
		}

		/** Creates the tokens. */
		public ProviderTokens build() {
			return new ProviderTokens(this);
		}

	}

}
