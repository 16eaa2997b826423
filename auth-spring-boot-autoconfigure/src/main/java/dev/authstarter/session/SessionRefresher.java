package dev.authstarter.session;

/**
 * Declare a bean of this type to bring a session up to date whenever its cookie is
 * renewed or its token refreshed:
 *
 * <pre>
 * SessionRefresher refresher(Accounts accounts) {
 *     return (session) -&gt; accounts.findActive(session.subject())
 *         .map(RefreshResult::replace)
 *         .orElse(RefreshResult.end());
 * }
 * </pre>
 *
 * If it throws, the session is neither renewed nor ended, and a later request tries
 * again.
 */
@FunctionalInterface
public interface SessionRefresher {

	/** Keeps, replaces or ends a session of any type. */
	RefreshResult refresh(Session<?> session);

}
