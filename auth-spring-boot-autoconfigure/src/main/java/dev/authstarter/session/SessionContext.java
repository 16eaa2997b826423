package dev.authstarter.session;

import java.util.Optional;

import org.springframework.security.access.AccessDeniedException;

/**
 * Reads, replaces or revokes the session of the current request from any bean.
 *
 * <pre class="code">
 * &#64;PostMapping("/welcome")
 * ResponseEntity&lt;Void&gt; finish(&#64;AuthSession Onboarding newcomer, &#64;RequestParam String name,
 *         &#64;RequestParam("redirect_to") &#64;Nullable String target) {
 *     // ... create the account
 *     this.context.replace(account.toSession());
 *     return this.redirects.to(target);
 * }
 * </pre>
 * <p>
 * The read methods need the request's thread, or a thread that has its Spring Security
 * context. Only the starter implements this interface.
 *
 * <h2>Changing the session</h2>
 * <p>
 * {@link #replace} and {@link #signOut()} set a cookie, so call them on the request's
 * thread before the response is committed. <strong>Never call them from a {@code GET}
 * handler</strong>, because a {@code GET} has no CSRF check. A {@code POST} from another
 * site that is not in {@code auth.allowed-origins} gets 403, unless it has a valid bearer
 * token.
 */
public interface SessionContext {

	/** The value of {@link #type()} when the request has no session. */
	String PUBLIC = "public";

	/**
	 * Returns the name of the session type, or {@link #PUBLIC} if there is no session.
	 */
	String type();

	/**
	 * Returns the session with its id, subject and expiry, or empty if there is no
	 * session.
	 */
	Optional<Session<?>> session();

	/**
	 * Returns the session record, or empty if there is no session or the record is not an
	 * instance of the given type.
	 */
	<T> Optional<T> get(Class<T> type);

	/**
	 * Returns the session record, or rejects the request. Without a session, it throws
	 * Spring Security's {@code InsufficientAuthenticationException}, which results in 401
	 * or a redirect to sign in.
	 * @param type a session record class, or an interface that session records implement
	 * @throws AccessDeniedException if the record is of another type, which results in
	 * 403
	 */
	<T> T require(Class<T> type);

	/**
	 * Rejects the request unless the session's access token has the given OAuth scope. A
	 * cookie session has no scopes.
	 * <p>
	 * Under a path in {@code auth.resources}, the response is 403 with
	 * {@code insufficient_scope} even if the exception is caught, as an MCP server
	 * catches the exceptions of its tools.
	 * @throws AccessDeniedException if the token lacks the scope
	 */
	default void requireScope(String scope) {
		throw new AccessDeniedException("The access token lacks the required scope " + scope);
	}

	/**
	 * Gives the browser a new session cookie for the record and revokes its current
	 * session, for example at the end of onboarding or to switch organisation.
	 * <p>
	 * Replacing is not a new sign-in: {@link SessionInfo#createdAt()} is kept, and so is
	 * the deadline that {@code auth.session.max-lifetime} sets. Protect the form against
	 * a double submit, because the second request carries the session that the first has
	 * revoked.
	 * <table class="striped">
	 * <caption>The new session</caption>
	 * <tr>
	 * <th>Case</th>
	 * <th>Result</th>
	 * </tr>
	 * <tr>
	 * <td>The record has the same type</td>
	 * <td>The session keeps its ttl, and a subject that the {@code SignInHandler} chose
	 * with {@code subject(...)}.</td>
	 * </tr>
	 * <tr>
	 * <td>The record has another type</td>
	 * <td>The session has {@code auth.session.ttl} and the record's own subject.</td>
	 * </tr>
	 * <tr>
	 * <td>The subject changes</td>
	 * <td>The session does not count as a recent sign-in or as MFA for {@link StepUp}.
	 * The authentication time is kept only if the old record has no
	 * {@link SessionSubject} and either has {@linkplain SessionType#paths() paths}
	 * (onboarding) or is of the same type as the new record.</td>
	 * </tr>
	 * <tr>
	 * <td>The subject changes or there was no session, and the new subject requires
	 * MFA</td>
	 * <td>The browser has no session until the user passes MFA at {@code /auth/factor},
	 * where the next protected page redirects it. One user's session can never enrol a
	 * factor for another user.</td>
	 * </tr>
	 * <tr>
	 * <td>The current token came from {@link Sessions#create(Object)} or
	 * {@code ?token=}</td>
	 * <td>The session expires no later than that token, and is never renewed.</td>
	 * </tr>
	 * <tr>
	 * <td>The current token was issued to an OAuth client</td>
	 * <td>403, so that a short-lived, scoped token cannot be exchanged for a full
	 * session.</td>
	 * </tr>
	 * <tr>
	 * <td>The current session has been revoked or has reached its maximum lifetime, or a
	 * {@link dev.authstarter.signin.SignInPolicy SignInPolicy} rejects it</td>
	 * <td>403.</td>
	 * </tr>
	 * </table>
	 * <p>
	 * To let support staff act as a user, call {@link #impersonate(Object, String)}
	 * instead, which is read-only, audited and reversible.
	 * <p>
	 * {@code auth.allowed-emails} is not applied to the new record. With single sign-on,
	 * replacing revokes no session at a client.
	 * @param record a {@link SessionType} record
	 * @throws IllegalArgumentException if the record is not a session type or is not
	 * valid
	 * @throws IllegalStateException if the response is already committed
	 * @throws UnsupportedOperationException if {@code auth.client.issuer} is set
	 */
	void replace(Object record);

	/**
	 * Revokes the request's session, clears the cookie and cancels the browser's pending
	 * sign-ins. With single sign-on, it also revokes every session that this browser
	 * started at a client.
	 * <p>
	 * A bearer token that was put into the cookie, such as an API key, is not revoked. A
	 * browser that was remembered for MFA stays remembered. With
	 * {@code auth.client.issuer}, only this application's session is revoked, even if
	 * {@code auth.client.single-sign-out} is on.
	 * @throws IllegalStateException if the response is already committed
	 */
	void signOut();

	/**
	 * Gives the browser a read-only session as another user, so that support staff can
	 * see what that user sees. <strong>The starter does not decide who may do
	 * so</strong>: protect the controller method, and refuse a user who has rights that
	 * the actor lacks.
	 *
	 * <pre class="code">
	 * &#64;PreAuthorize("hasRole('SUPPORT')")
	 * &#64;PostMapping("/support/view-as")
	 * String viewAs(&#64;RequestParam String id, &#64;RequestParam String reason) {
	 *     this.context.impersonate(this.customers.find(id).toSession(), reason);
	 *     return "redirect:/";
	 * }
	 * </pre>
	 * <ul>
	 * <li>The session has an {@linkplain Session#actor() actor} and the
	 * {@link ImpersonationAuthority}. It is never recent and never MFA.</li>
	 * <li>It lasts an hour at most, or {@code auth.session.ttl} if that is shorter, and
	 * is never renewed. It ends with the actor's own session, when a renewal of that
	 * session would refuse it or change its record, and when the user's sessions are all
	 * revoked.</li>
	 * <li>An unsafe HTTP method gets 403 {@code impersonation_read_only}, unless the
	 * controller method has {@link AllowImpersonation}. So do WebSockets, {@link StepUp}
	 * methods, {@link #replace}, the starter's pages except sign-out, and the methods of
	 * {@link Sessions}, {@code Accounts} and {@code Factors} that change or export
	 * anything.</li>
	 * <li>Its token is valid only in this application's cookie, and never as a bearer
	 * token.</li>
	 * <li>The {@code HttpSession} is invalidated, and again at the end.</li>
	 * <li>It does not start unless its {@code impersonation_started} event is
	 * stored.</li>
	 * </ul>
	 * @param record the other user's {@link SessionType} record
	 * @param reason why, for the audit log; at most 500 characters
	 * @throws IllegalArgumentException if the record is not valid, or if the reason is
	 * blank or too long. The latter results in 400
	 * @throws AccessDeniedException if the request's session is not the cookie session of
	 * a user who has signed in, or if the other user is the same, disabled or missing
	 * @throws IllegalStateException if the request is a {@code GET}, or the response is
	 * already committed
	 * @throws UnsupportedOperationException if {@code auth.store.type} is {@code none} or
	 * {@code auth.client.issuer} is set
	 */
	default void impersonate(Object record, String reason) {
		throw new UnsupportedOperationException("This application does not issue its own sessions");
	}

	/**
	 * As {@link #impersonate(Object, String)}, for a user whose subject the
	 * {@code SignInHandler} chooses with {@code subject(...)}.
	 * @param subject the subject that the user's own sessions have
	 */
	default void impersonate(Object record, String subject, String reason) {
		throw new UnsupportedOperationException("This application does not issue its own sessions");
	}

	/**
	 * Ends the browser's impersonation and returns it to the actor's own session, as
	 * {@code POST /auth/impersonation/stop} does. The controller method needs
	 * {@link AllowImpersonation}. Without an impersonation, nothing changes.
	 * <p>
	 * Only the browser that began the impersonation gets the actor's session back. One
	 * that has merely a copy of the session cookie is signed out.
	 * @throws IllegalStateException if the response is already committed
	 * @throws UnsupportedOperationException if {@code auth.client.issuer} is set
	 */
	default void stopImpersonating() {
		throw new UnsupportedOperationException("This application does not issue its own sessions");
	}

}
