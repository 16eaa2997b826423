package dev.authstarter.client;

/**
 * An authorization request from {@link IssuerClient#authorize}. Only the starter
 * implements it.
 */
public interface AuthorizationStart {

	/** Where to send the user. */
	String url();

	/**
	 * The {@code state} that the callback must return. Store it where only this user's
	 * browser or device can reach it.
	 */
	String state();

	/**
	 * The PKCE code verifier for {@link IssuerClient#exchange}. Store it with the state.
	 */
	String verifier();

}
