package dev.authstarter.signin;

import dev.authstarter.session.IdentitySession;

/**
 * Declare a bean of this type to look the user up and choose their session:
 *
 * <pre>
 * SignInHandler signInHandler(Accounts accounts) {
 *     return (signIn) -&gt; SignInResult.session(accounts.findOrCreate(signIn.identity()));
 * }
 * </pre>
 *
 * Without one, everyone whom a provider vouches for gets an {@link IdentitySession}. If
 * it throws, the visitor gets an error page and no session. It runs before the second
 * factor, so make your writes in a {@link SignInCompletionHandler}.
 */
@FunctionalInterface
public interface SignInHandler {

	/** Decides what a proven identity gets. */
	SignInResult handle(SignIn signIn);

}
