/**
 * Calls a provider's API with a user's tokens, through Spring Security's
 * {@link org.springframework.security.oauth2.client.OAuth2AuthorizedClientManager
 * OAuth2AuthorizedClientManager}. Set {@code store-tokens: true} on an OAuth 2.0 or
 * OpenID Connect provider, and use its name as the registration id.
 *
 * <pre class="code">
 * &#64;GetMapping("/calendar")
 * String calendar(&#64;RegisteredOAuth2AuthorizedClient("google") OAuth2AuthorizedClient google) {
 *     return this.calendar.read(google.getAccessToken().getTokenValue());
 * }
 * </pre>
 *
 * <h2>When tokens are stored</h2>
 * <ul>
 * <li>They are stored for the session's subject, encrypted, after the sign-in's last step
 * and the application's {@link dev.authstarter.signin.SignInCompletionHandler
 * SignInCompletionHandler}s. If the store fails, so does the sign-in. Account linking is
 * a sign-in too. A passkey sign-in and single sign-on change nothing.</li>
 * <li>A subject has one set of tokens for each provider, from its latest sign-in. If that
 * brings no refresh token, the old one stays, provided that it is for the same account at
 * the provider.</li>
 * <li>An onboarding session's tokens expire with that session, unless
 * {@link dev.authstarter.session.SessionContext#replace SessionContext.replace} turns it
 * into an account, which takes them over.</li>
 * <li>Signing out and revoking sessions keep them, so that jobs go on.
 * {@link dev.authstarter.account.Accounts#delete Accounts.delete} and
 * {@link dev.authstarter.authorizedclient.ProviderAuthorizedClients#remove
 * ProviderAuthorizedClients.remove} delete them. Tokens of an earlier {@code client-id}
 * are never used.</li>
 * </ul>
 *
 * <h2>Who gets them</h2>
 * <ul>
 * <li>A user's own session: a cookie, a {@code ?token=} or a first-party client's access
 * token. If its record has no {@link dev.authstarter.session.SessionSubject
 * SessionSubject}, it must have signed in with that same account at the provider.</li>
 * <li>A principal that is given by name, with
 * {@code OAuth2AuthorizeRequest.Builder.principal(String)} or
 * {@code RequestAttributePrincipalResolver.principal(String)}. The name is the
 * <strong>subject</strong>, which is not always {@code Authentication.getName()}: the
 * signed-in user's name causes an {@link java.lang.IllegalArgumentException} if the two
 * differ. Nothing else is checked, so never take it from a request.</li>
 * <li>Nobody else: no anonymous user, principal of another login, API key, machine or
 * third-party client, and no session that {@code replace} has moved to another user. To
 * serve an API key all the same, pass its subject by name.</li>
 * </ul>
 * <p>
 * The {@code OAuth2AuthorizedClient} has neither the refresh token nor the client secret,
 * and its registration has only the two ids.
 *
 * <h2>Refresh</h2>
 * <p>
 * An access token is refreshed on use, in its last minute or the second half of a shorter
 * life. One without {@code expires_in} does not expire. One caller refreshes, under a
 * lease in the store, and the others on every node wait for about the provider's
 * {@code timeout}. The lease of a node that has died ends after twice that time plus 20
 * seconds. If the store fails after a refresh, the node holds the new tokens in memory
 * and keeps trying to store them.
 *
 * <table class="striped">
 * <caption>Failures</caption>
 * <tr>
 * <th>Cause</th>
 * <th>Exception</th>
 * <th>Response from a controller</th>
 * </tr>
 * <tr>
 * <td>No tokens, an expired one without a refresh token, or {@code invalid_grant}, which
 * deletes them</td>
 * <td>{@code ClientAuthorizationRequiredException}</td>
 * <td>403 {@code client_authorization_required}, with the page {@code connect}</td>
 * </tr>
 * <tr>
 * <td>A principal that gets no tokens, or a session of another provider without a
 * {@code SignInHandler} to link the two</td>
 * <td>{@code ClientAuthorizationRequiredException}</td>
 * <td>403 {@code forbidden}</td>
 * </tr>
 * <tr>
 * <td>Any other failed refresh, once the access token has expired. The tokens are
 * kept</td>
 * <td>{@code ClientAuthorizationException}</td>
 * <td>502 {@code provider_error}, unless the application handles it</td>
 * </tr>
 * </table>
 *
 * <h2>The application's own registrations</h2>
 * <p>
 * The starter's manager is the primary bean. It passes every other registration id to the
 * application's manager, or to the one that Spring Security creates. Start-up fails if
 * the application has several managers and none is {@code @Primary}, or if a registration
 * in an {@code InMemoryClientRegistrationRepository}, such as Spring Boot's, has the name
 * of a provider that stores tokens. {@code OAuth2AuthorizedClientService} and
 * {@code OAuth2AuthorizedClientRepository} beans do not see the starter's tokens.
 */
@NullMarked
package dev.authstarter.authorizedclient;

import org.jspecify.annotations.NullMarked;
