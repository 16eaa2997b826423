package dev.authstarter.signin;

import dev.authstarter.session.SessionContext;

/**
 * A page that a user must pass before they get a session, such as terms of service:
 *
 * <pre class="code">
 * &#64;Component
 * class TermsStep implements SignInStep {
 *
 *     public String name() {
 *         return "terms";
 *     }
 *
 *     public boolean required(PendingSignIn signIn) {
 *         return !acceptances.contains(signIn.subject());
 *     }
 *
 *     public Outcome serve(PendingSignIn signIn, Flow flow) {
 *         if (flow.posted() &amp;&amp; flow.field("accept").isPresent()) {
 *             acceptances.add(signIn.subject());
 *             return Outcome.proceed();
 *         }
 *         return Outcome.page("terms");
 *     }
 *
 * }
 * </pre>
 *
 * Beans of this type run in order, after the {@link SignInHandler} and MFA and before a
 * client's consent page, whatever their {@code @Order}. They apply to every sign-in by a
 * person, single sign-on and the device flow included, and to
 * {@link SessionContext#replace} when it gives a user who has just signed in their first
 * subject, as at the end of onboarding. A client that sent {@code prompt=none} gets
 * {@code interaction_required}. Passing a step never counts as MFA.
 * <p>
 * While it waits, the sign-in is kept in the store for up to 30 minutes and has no token.
 * A form posted with {@code action=cancel} ends it.
 */
public interface SignInStep {

	/**
	 * The name in the step's URL, {@code /auth/step/<name>?flow=<id>}: letters, digits,
	 * '_' and '-'.
	 */
	String name();

	/**
	 * Whether this sign-in must stop here. Throw a {@link SignInException} to refuse it.
	 */
	boolean required(PendingSignIn signIn);

	/**
	 * Handles a request to the step's URL. Change data only if {@link Flow#posted()},
	 * since any site can cause a GET. Throw a {@link SignInException} to end the sign-in.
	 * @return {@link Outcome#proceed()} once the step is passed; until then a page, a
	 * redirect or a response. A page's template gets {@code action} and {@code flow} for
	 * its form
	 */
	Outcome serve(PendingSignIn signIn, Flow flow);

}
