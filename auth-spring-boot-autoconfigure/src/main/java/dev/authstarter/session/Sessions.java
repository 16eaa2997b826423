package dev.authstarter.session;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

import dev.authstarter.store.StoreUnavailableException;

/**
 * Creates API keys, lists a user's sessions and devices, and revokes sessions.
 *
 * <pre class="code">
 * String token = this.sessions.create(new ApiKey(user.accountId(), label), Duration.ofDays(90));
 * List&lt;SessionInfo&gt; active = this.sessions.list(user.accountId());
 * this.sessions.revokeAll(user.accountId());
 * </pre>
 * <p>
 * Inject this bean. It also works in an application without a web server. Only the
 * starter implements it.
 *
 * <h2>Revocation</h2>
 * <p>
 * A revocation takes effect at once on this node, and within {@code auth.session.recheck}
 * (10 seconds) on other nodes. An application that uses {@code auth.client.issuer}
 * notices it within {@code auth.client.recheck} (60 seconds).
 * <table class="striped">
 * <caption>What each method revokes</caption>
 * <tr>
 * <th>Method</th>
 * <th>Sessions</th>
 * <th>SSO session, if single sign-on is on</th>
 * </tr>
 * <tr>
 * <td>{@link #revoke}</td>
 * <td>One session</td>
 * <td>The SSO session of that session's browser</td>
 * </tr>
 * <tr>
 * <td>{@link #revokeDevice}</td>
 * <td>All sessions that one browser started</td>
 * <td>The SSO session of that browser</td>
 * </tr>
 * <tr>
 * <td>{@link #revokeAllDevices}</td>
 * <td>All sessions that the subject's browsers started, but no API keys</td>
 * <td>Every SSO session that has signed the subject in</td>
 * </tr>
 * <tr>
 * <td>{@link #revokeAll}</td>
 * <td>All of the subject's sessions, including API keys</td>
 * <td>Every SSO session that has signed the subject in</td>
 * </tr>
 * </table>
 * <p>
 * Signing a device out with any of these methods also makes all of the user's remembered
 * browsers ({@code auth.second-factor.remember-browser}) ask for MFA again.
 *
 * <h2>Failures</h2>
 * <ul>
 * <li>A method that needs the store throws {@link StoreUnavailableException} if the store
 * is unavailable.</li>
 * <li>With {@code auth.store.type: none}, listing and revoking throw
 * {@link UnsupportedOperationException}.</li>
 * <li>With {@code auth.client.issuer}, every method except {@link #verify} throws
 * {@link UnsupportedOperationException}.</li>
 * </ul>
 */
public interface Sessions {

	/**
	 * Creates a session without a sign-in, such as an API key. It expires after
	 * {@code auth.session.ttl} and is never renewed.
	 * <p>
	 * No MFA is asked for, {@code auth.allowed-emails} does not apply, and no event is
	 * published. The session never satisfies {@link StepUp}. It is committed on its own,
	 * so rolling back your transaction does not undo it.
	 * <p>
	 * It does not look at the current request. Before you create a key for the caller,
	 * check that {@link #list} has the caller's session, with no client id. Otherwise an
	 * OAuth client's token, or a session that another node has just revoked, can be
	 * exchanged for a key that outlasts it.
	 * @param record a {@link SessionType} record
	 * @return the bearer token. The starter does not store the token, so it cannot be
	 * shown again
	 * @throws IllegalArgumentException if the record is not a session type or is not
	 * valid
	 * @throws dev.authstarter.signin.SignInException if
	 * {@link dev.authstarter.signin.SignInPolicy#admit SignInPolicy.admit} rejects the
	 * subject
	 * @throws org.springframework.security.access.AccessDeniedException if the record is
	 * that of a disabled user of a {@code spring-security} provider
	 */
	String create(Object record);

	/**
	 * Creates a session like {@link #create(Object)}, with the given lifetime.
	 * @param record a {@link SessionType} record
	 * @param ttl the lifetime, which must be at least one second and may exceed
	 * {@code auth.session.max-lifetime}
	 * @return the bearer token
	 */
	String create(Object record, Duration ttl);

	/**
	 * Verifies a token that arrived outside the cookie and the {@code Authorization}
	 * header, such as in a WebSocket message.
	 * @return the session, or empty if the token is invalid, expired, revoked or for an
	 * audience that this application does not accept
	 */
	Optional<Session<?>> verify(String token);

	/**
	 * Returns whether a connection that this session opened may stay open. Call it for
	 * each message, or on a timer, in a transport that the starter does not close itself.
	 *
	 * <pre class="code">
	 * if (!this.sessions.isLive(sessionId)) {
	 *     connection.close();
	 * }
	 * </pre>
	 *
	 * <p>
	 * A session is live until it is revoked or expires. The result is cached as for a
	 * request, so it shows a revocation at once on this node and within
	 * {@code auth.session.recheck} on the others.
	 * <ul>
	 * <li>If {@link SessionContext#replace}, a step-up or a re-authentication gives the
	 * browser a new session of the same subject, the earlier id is live for as long as
	 * that one is. Turning MFA on ends it, as does a change of subject.</li>
	 * <li>If no request has renewed a cookie session for
	 * {@code auth.session.renew-every}, the policies, the user store and the
	 * {@link SessionRefresher} are asked, once in each such period. If they refuse, it is
	 * not live, and its next request revokes it. If they fail, it stays live.</li>
	 * <li>An id is not a credential, so take it only from a verified {@link Session}. An
	 * OAuth client's session outlasts each of its access tokens: for a bearer token, also
	 * check {@link Session#expiresAt()}.</li>
	 * </ul>
	 *
	 * <p>
	 * The starter applies this by itself to Spring's WebSocket and SockJS endpoints and
	 * to streamed responses other than downloads. It also closes them when their bearer
	 * token expires, when their signing key is withdrawn, and within {@code renew-every}
	 * of the session losing an authority.
	 * @param sessionId a {@link Session#id()}
	 * @return false also for an unknown or malformed id
	 * @throws UnsupportedOperationException with {@code auth.store.type: none} or
	 * {@code auth.client.issuer}, where {@link #verify} can check the token instead
	 */
	default boolean isLive(String sessionId) {
		throw new UnsupportedOperationException("Only the application that stores the sessions can check a session id. "
				+ "Pass the session's token to Sessions.verify instead");
	}

	/**
	 * Returns the subject's active sessions of every type, newest first, including API
	 * keys and sessions at OAuth clients.
	 */
	List<SessionInfo> list(String subject);

	/**
	 * Revokes one session. <strong>If the id is user input, first check that
	 * {@link #list} returns it for the user's subject.</strong> To sign a browser out of
	 * every application, use {@link #revokeDevice}.
	 * @return whether the session was active
	 */
	boolean revoke(String sessionId);

	/**
	 * Signs one device out of every application. This revokes the subject's sessions that
	 * have the given {@link SessionInfo#deviceId()} and, with single sign-on, every other
	 * session that the browser started.
	 * @param subject the user's subject
	 * @param deviceId the device id. It may be user input, because only the subject's own
	 * devices are matched
	 * @return whether the subject had such a device
	 */
	default boolean revokeDevice(String subject, String deviceId) {
		throw new UnsupportedOperationException("Only the application that stores the sessions can revoke devices");
	}

	/**
	 * Signs a user out on every device, but keeps their API keys. Unlike calling
	 * {@link #revokeDevice} for each device, this also cancels pending sign-ins, revokes
	 * the SSO session of a browser that currently has no other session, and calls
	 * {@link dev.authstarter.account.AccountData#revoke AccountData.revoke}.
	 */
	default void revokeAllDevices(String subject) {
		throw new UnsupportedOperationException("Only the application that stores the sessions can revoke devices");
	}

	/**
	 * Revokes all of a subject's sessions, of every type. Call it when you disable an
	 * account. It also cancels the subject's pending sign-ins, removes their consents to
	 * third-party clients, and calls {@link dev.authstarter.account.AccountData#revoke
	 * AccountData.revoke}.
	 * <p>
	 * If the store fails for one session, the other sessions are still revoked before the
	 * exception is thrown. The call can safely be repeated.
	 * @return the number of sessions that were revoked
	 */
	int revokeAll(String subject);

}
