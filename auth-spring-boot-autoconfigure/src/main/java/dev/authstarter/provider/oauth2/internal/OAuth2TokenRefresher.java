package dev.authstarter.provider.oauth2.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

import dev.authstarter.signin.ProviderTokens;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.remote.ProviderHttp;

/**
 * Refreshes and revokes one provider's tokens, with the client credentials of its
 * sign-ins.
 */
public final class OAuth2TokenRefresher {

	private final OAuth2Registration registration;

	private final Duration timeout;

	private final OAuth2TokenClient client;

	OAuth2TokenRefresher(OAuth2Registration registration, ProviderHttp http, Clock clock) {
		this.registration = registration;
		this.timeout = http.timeout();
		this.client = new OAuth2TokenClient(registration, new ProviderMetadataResolver(registration, http), http,
				clock);
	}

	public String clientId() {
		return this.registration.clientId;
	}

	/** False if a sign-in receives only an ID token. */
	public boolean receivesAccessTokens() {
		return !this.registration.idTokenOnly;
	}

	/** The limit of one call. A refresh makes two if it needs the provider's metadata. */
	public Duration timeout() {
		return this.timeout;
	}

	/**
	 * Redeems a refresh token.
	 * @param granted the scopes to assume if the response names none
	 * @return tokens that include an access token, or empty for {@code invalid_grant}
	 * @throws SignInException for any other failure, with no secret in its message
	 */
	public Optional<ProviderTokens> refresh(String refreshToken, List<String> granted) {
		return this.client.refresh(refreshToken, granted);
	}

	/**
	 * Revokes a token at the provider.
	 * @param typeHint {@code refresh_token} or {@code access_token}
	 * @throws SignInException if that fails, with no secret in its message
	 */
	public void revoke(String token, String typeHint) {
		this.client.revoke(token, typeHint);
	}

}
