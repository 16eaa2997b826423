/**
 * Typed sessions: declare a session as a Java record, receive it in controllers, and
 * create, list and revoke sessions.
 * <p>
 * A {@link dev.authstarter.signin.SignInHandler SignInHandler} turns a verified identity
 * into a record that is annotated with {@link SessionType}, the <em>session record</em>.
 * The starter signs the record into a JWT, stores one entry for the session so that it
 * can be listed and revoked, and passes the record to your controllers on each request.
 * The starter never creates an {@code HttpSession}.
 * <table class="striped">
 * <caption>Where to start</caption>
 * <tr>
 * <th>To</th>
 * <th>Use</th>
 * </tr>
 * <tr>
 * <td>Declare a session record</td>
 * <td>{@link SessionType}, {@link SessionSubject}, {@link SessionAuthorities}</td>
 * </tr>
 * <tr>
 * <td>Read the current session</td>
 * <td>{@link AuthSession} in a controller, {@link SessionContext} elsewhere</td>
 * </tr>
 * <tr>
 * <td>Require a recent sign-in or MFA</td>
 * <td>{@link StepUp}</td>
 * </tr>
 * <tr>
 * <td>Keep the record up to date</td>
 * <td>{@link SessionRefresher}</td>
 * </tr>
 * <tr>
 * <td>Create API keys, list devices, revoke sessions</td>
 * <td>{@link Sessions}</td>
 * </tr>
 * <tr>
 * <td>Observe sessions</td>
 * <td>{@link SessionRefreshedEvent}, {@link SessionRevokedEvent}</td>
 * </tr>
 * </table>
 *
 * <h2>How a request carries its session</h2>
 * <p>
 * The token is read from the {@code Authorization: Bearer} header if the request has one,
 * and otherwise from the session cookie. The cookie is named {@code auth-token}. On https
 * it gets the prefix {@code __Host-}, unless {@code auth.session.cookie.domain} is set.
 * <p>
 * An application that is served under a path has that path in its cookie names, such as
 * {@code __Host-auth-token.shop}, so {@code /shop} and {@code /wiki} keep separate
 * sessions. The path is not added to a name in {@code auth.session.cookie.name}. Browsers
 * send every cookie to the whole host, whatever the port, so applications on one host
 * must trust each other, and applications that differ only by port each need their own
 * cookie name.
 * <p>
 * A token is not bound to a device: a stolen token works until its session expires or is
 * revoked. A WebSocket or event stream that is open is then closed: see
 * {@link dev.authstarter.session.Sessions#isLive Sessions.isLive}.
 *
 * <h2>Lifetime and renewal</h2>
 * <ul>
 * <li>A cookie session expires {@code auth.session.ttl} (7 days) after it was issued or
 * last renewed.</li>
 * <li>A request renews the cookie once it is {@code auth.session.renew-every} (1 hour)
 * old, or at half its lifetime if that is sooner. The response that sets the new cookie
 * is marked {@code Cache-Control: no-store}.</li>
 * <li>Renewal stops when the session is {@code auth.session.max-lifetime} (90 days)
 * old.</li>
 * <li>Each renewal checks {@code auth.allowed-emails},
 * {@link dev.authstarter.signin.SignInPolicy#recheck SignInPolicy.recheck} and the MFA
 * rules again, and then calls the {@link SessionRefresher}.</li>
 * <li>Renewal keeps the session's id, subject and {@linkplain Session#authTime()
 * authentication time}.</li>
 * <li>Tokens from {@link Sessions#create(Object)} or from a {@code ?token=} redirect are
 * never renewed. With {@code auth.store.type: none}, cookies are not renewed either.</li>
 * </ul>
 *
 * <h2>Bearer tokens in the session cookie</h2>
 * <p>
 * If you put a bearer token, such as an API key, into the session cookie yourself, it is
 * accepted there, but signing in, signing out and {@link SessionContext#replace} do not
 * revoke it. To revoke it, call {@link Sessions#revoke} or send it to {@code POST
 * /auth/logout} as a bearer token. Doing so also revokes the sessions that
 * {@code replace} derived from it.
 *
 * <h2>Routes</h2>
 * <p>
 * The routes are under {@code auth.base-path} ({@code /auth}). With the base path
 * {@code /}, the sign-in page is at {@code /authorize}.
 * <table class="striped">
 * <caption>Session routes</caption>
 * <tr>
 * <th>Route</th>
 * <th>Behaviour</th>
 * </tr>
 * <tr>
 * <td>{@code GET /auth}</td>
 * <td>Shows the list of providers, unless there is only one provider or
 * {@code ?provider=} names one. A user who is signed in is redirected at once, unless the
 * request has a {@code prompt} parameter.</td>
 * </tr>
 * <tr>
 * <td>{@code GET, POST /auth/<provider>/authorize} and {@code /callback}</td>
 * <td>Start and finish a sign-in flow. A flow expires 30 minutes after its last
 * step.</td>
 * </tr>
 * <tr>
 * <td>{@code GET /auth/session}</td>
 * <td>Returns {@code type}, {@code properties}, {@code subject} and {@code expiresAt} as
 * JSON. Without a session it returns only the {@code type} {@code public}.</td>
 * </tr>
 * <tr>
 * <td>{@code POST /auth/logout}</td>
 * <td>Revokes the session and clears the cookie. A browser is redirected to {@code /} if
 * that path is public, and otherwise to a signed-out page. A script gets 204. A
 * {@code GET} shows a sign-out button.</td>
 * </tr>
 * <tr>
 * <td>{@code GET /auth/.well-known/jwks.json}</td>
 * <td>Returns the public signing keys.</td>
 * </tr>
 * </table>
 * <p>
 * The parameter {@code redirect_to} says where a sign-in or sign-out ends. It is ignored
 * unless it is {@linkplain dev.authstarter.web.Redirects#safeUrl a safe target}.
 *
 * <h2>Token format</h2>
 * <p>
 * The token is a JWT that is signed with RS256, or with ES256 if
 * {@code auth.keys.algorithm} says so. See {@linkplain dev.authstarter.token signing
 * keys}.
 * <table class="striped">
 * <caption>Claims of a session token</caption>
 * <tr>
 * <th>Claim</th>
 * <th>Value</th>
 * </tr>
 * <tr>
 * <td>{@code mode}</td>
 * <td>Always {@code access}</td>
 * </tr>
 * <tr>
 * <td>{@code type}</td>
 * <td>The name of the session type</td>
 * </tr>
 * <tr>
 * <td>{@code properties}</td>
 * <td>The session record as JSON</td>
 * </tr>
 * <tr>
 * <td>{@code sub}</td>
 * <td>The {@linkplain SessionSubject subject}</td>
 * </tr>
 * <tr>
 * <td>{@code sid}</td>
 * <td>The session id</td>
 * </tr>
 * <tr>
 * <td>{@code iss}</td>
 * <td>The issuer URL: the base URL plus the base path</td>
 * </tr>
 * <tr>
 * <td>{@code aud}</td>
 * <td>The issuer URL. In an OAuth client's access token, the client id and the granted
 * audiences</td>
 * </tr>
 * <tr>
 * <td>{@code iat}, {@code exp}</td>
 * <td>When the token was issued and when it expires</td>
 * </tr>
 * <tr>
 * <td>{@code auth_time}, {@code amr}</td>
 * <td>{@linkplain Session#authTime() When} and {@linkplain Session#amr() how} the user
 * signed in. Absent from a token that {@link Sessions#create(Object)} returned</td>
 * </tr>
 * <tr>
 * <td>{@code acr}</td>
 * <td>{@code mfa} if {@code amr} contains {@code mfa}, and otherwise absent</td>
 * </tr>
 * <tr>
 * <td>{@code created_at}, {@code fixed_exp}</td>
 * <td>Only with {@code auth.store.type: none}: the time of the sign-in, if it differs
 * from {@code iat}, and whether {@link SessionContext#replace} must keep {@code exp}</td>
 * </tr>
 * </table>
 * <p>
 * A service that verifies the token itself must check {@code iss}, {@code aud},
 * {@code mode} and {@code type} as well as the signature and expiry. Such a service
 * accepts a revoked session until the token expires.
 *
 * <h2>Events</h2>
 * <p>
 * An {@code @EventListener} runs on the request's thread, and only on the node where the
 * event happened. An exception from a listener is logged and does not fail the request.
 * An {@code ApplicationListener} that throws does keep the event from later listeners.
 */
@NullMarked
package dev.authstarter.session;

import org.jspecify.annotations.NullMarked;
