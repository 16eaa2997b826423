package dev.authstarter.signin;

import dev.authstarter.session.SessionInfo;

/**
 * Published when a sign-in has created a session, including a sign-in to an OAuth client
 * and a {@code client_credentials} grant.
 *
 * <pre class="code">
 * &#64;EventListener
 * void onSignIn(SignedInEvent event) {
 *     logger.info("Signed in: " + event.session().subject());
 * }
 * </pre>
 * <p>
 * It is not published for {@link dev.authstarter.session.Sessions#create
 * Sessions.create}, {@link dev.authstarter.session.SessionContext#replace
 * SessionContext.replace}, a renewal or a token refresh. With Micrometer, it is counted
 * as {@code auth.signins}.
 * <p>
 * Listeners run on the request's thread, on the node that handled the sign-in. An
 * exception from a listener is logged and does not affect the sign-in; use a
 * {@link SignInCompletionHandler} for work that must succeed. Applications do not
 * implement this interface.
 * <p>
 * Spring Security's {@code AuthenticationSuccessEvent} and
 * {@code InteractiveAuthenticationSuccessEvent} follow it, with the session's
 * {@code Authentication}, unless the session is a machine's or comes from single sign-on.
 * The client role publishes only those two, at its callback.
 */
public interface SignedInEvent {

	/**
	 * Returns the new session, with its subject, session record, provider and OAuth
	 * client.
	 */
	SessionInfo session();

}
