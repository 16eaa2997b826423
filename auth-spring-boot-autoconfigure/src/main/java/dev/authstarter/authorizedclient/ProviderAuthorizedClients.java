package dev.authstarter.authorizedclient;

import org.springframework.security.oauth2.client.OAuth2AuthorizationFailureHandler;

/**
 * Checks for and removes the tokens that {@code store-tokens} keeps.
 *
 * <pre class="code">
 * &#64;PostMapping("/settings/google/disconnect")
 * void disconnect(&#64;AuthSession Session&lt;User&gt; session) {
 *     this.authorizedClients.remove("google", session.subject());
 * }
 * </pre>
 *
 * <p>
 * Inject this bean, which exists if a provider has {@code store-tokens: true}. Any other
 * provider's name causes an {@link IllegalArgumentException}. Only the starter implements
 * it.
 *
 * @see dev.authstarter.authorizedclient
 */
public interface ProviderAuthorizedClients {

	/**
	 * Returns whether the subject has an unexpired access token or a refresh token. The
	 * provider is not asked whether they still work.
	 */
	boolean contains(String provider, String subject);

	/**
	 * Deletes the subject's tokens, until their next sign-in with the provider. The
	 * tokens are not revoked at the provider.
	 */
	void remove(String provider, String subject);

	/**
	 * Returns a handler for
	 * {@code OAuth2ClientHttpRequestInterceptor.setAuthorizationFailureHandler}. After an
	 * API has answered with 401 ({@code invalid_token}), the next call refreshes the
	 * access token, or finds none if there is no refresh token. The failed call is not
	 * repeated.
	 * <p>
	 * The handler ignores other registration ids. It also leaves a token alone for its
	 * first 30 seconds, since the 401 may have been for the previous one.
	 */
	OAuth2AuthorizationFailureHandler failureHandler();

}
