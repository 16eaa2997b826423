package dev.authstarter.session;

/**
 * Updates or revokes a session each time its cookie is renewed or an OAuth client
 * refreshes its tokens. Declare one bean of this type to carry a changed name or role
 * into existing sessions.
 *
 * <pre class="code">
 * &#64;Override
 * public RefreshResult refresh(Session&lt;?&gt; session) {
 *     if (!(session.properties() instanceof User user)) {
 *         return RefreshResult.keep();
 *     }
 *     return this.accounts.byId(user.accountId())
 *         .filter((account) -&gt; !account.disabled())
 *         .map((account) -&gt; RefreshResult.replace(account.toSession()))
 *         .orElse(RefreshResult.end());
 * }
 * </pre>
 * <p>
 * By default a cookie is {@linkplain dev.authstarter.session renewed} at most once an
 * hour, and an API key is never renewed. If a change must take effect sooner, call
 * {@link Sessions#revokeAll}.
 * <p>
 * While a WebSocket or event stream is open and no request renews its session, the
 * refresher is called just as often, <strong>outside any request</strong>. Its result
 * then only decides whether the connection {@linkplain Sessions#isLive stays open}.
 * <p>
 * If the refresher throws, the session is neither renewed nor revoked, and a later
 * request tries again.
 */
@FunctionalInterface
public interface SessionRefresher {

	/**
	 * Decides whether the session keeps its record, gets a new record or is revoked.
	 * @param session the session, which may be of any session type
	 */
	RefreshResult refresh(Session<?> session);

}
