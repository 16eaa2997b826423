package dev.authstarter.signin;

import dev.authstarter.session.SessionInfo;

/**
 * Declare a bean of this type for what a sign-in writes to your own tables, such as a
 * newly linked sign-in method or the time of the last sign-in:
 *
 * <pre>
 * SignInCompletionHandler linking(Accounts accounts) {
 *     return (signIn, session) -&gt; signIn.startedBy(User.class)
 *         .ifPresent((user) -&gt; accounts.link(user.id(), signIn.identity()));
 * }
 * </pre>
 *
 * The {@link SignInHandler} runs before the second factor and consent, so a sign-in that
 * it has seen may still be cancelled. This runs after the last of those steps, once the
 * session is stored and before anybody has its token. Several beans run in their order.
 * It is not called for a sign-in that gives no session, nor for a machine's token.
 */
@FunctionalInterface
public interface SignInCompletionHandler {

	/**
	 * If it throws, the session is revoked and the visitor gets an error page. To refuse
	 * with a text of your own, throw a {@link SignInException}.
	 * @param signIn what the {@link SignInHandler} was given, but with the request that
	 * ended the last step
	 * @param session the new session
	 */
	void onCompletion(SignIn signIn, SessionInfo session);

}
