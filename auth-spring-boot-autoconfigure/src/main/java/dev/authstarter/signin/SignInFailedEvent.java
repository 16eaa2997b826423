package dev.authstarter.signin;

/**
 * Published when a request in a sign-in flow fails, including a wrong password or code
 * after which the user can try again.
 *
 * <pre class="code">
 * &#64;EventListener
 * void onFailure(SignInFailedEvent event) {
 *     logger.info("Sign-in with " + event.provider() + " failed: " + event.error());
 * }
 * </pre>
 * <p>
 * The event does not identify the user. With Micrometer, it is counted as
 * {@code auth.signin.failures}. Listeners run as described for {@link SignedInEvent}.
 * Applications do not implement this interface.
 *
 * <h2>Spring Security's failure events</h2>
 * <p>
 * Some failures are also published through the application's
 * {@code AuthenticationEventPublisher}. Their principal is a {@code String} of at most
 * 256 characters: the typed user name, the address, or during MFA the name that the
 * session would have. It is empty if the user is unknown. They have no credentials.
 * <ul>
 * <li>A {@code spring-security} provider reports its user store's own exception.</li>
 * <li>A wrong password, one-time code, MFA code or passkey is a
 * {@code BadCredentialsException}. So is a {@linkplain RateLimiter#guess guess} that a
 * custom provider or step did not refund before it showed an error.</li>
 * <li>A rejection by a {@link SignInPolicy} or the {@link SignInHandler} is a
 * {@code DisabledException}.</li>
 * <li>An outage, a server error or a provider's unusable response is an
 * {@code AuthenticationServiceException}.</li>
 * </ul>
 */
public interface SignInFailedEvent {

	/**
	 * Returns the name of the provider. For a failure after authentication, it is the
	 * route of the step, such as {@code factor} for MFA or {@code step/terms} for a
	 * {@link SignInStep}.
	 */
	String provider();

	/**
	 * Returns the error code, such as {@code invalid_code} or {@code too_many_requests}.
	 */
	String error();

}
