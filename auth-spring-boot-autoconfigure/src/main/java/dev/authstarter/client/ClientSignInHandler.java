package dev.authstarter.client;

/**
 * Declare a bean of this type to act when a browser comes back from the issuer, as to
 * onboard a new user or to link two accounts:
 *
 * <pre>
 * ClientSignInHandler onboarding(Accounts accounts) {
 *     return (signIn) -&gt; accounts.exists(signIn.session().subject()) ? ClientSignInResult.accept()
 *             : ClientSignInResult.accept().redirectTo("/welcome");
 * }
 * </pre>
 *
 * Without one, every sign-in is accepted. If it throws, the visitor gets an error page
 * and keeps the session that they had.
 */
@FunctionalInterface
public interface ClientSignInHandler {

	/** Decides which session the browser keeps. The other one is revoked. */
	ClientSignInResult handle(ClientSignIn signIn);

}
