package dev.authstarter.client;

/**
 * A sign-in that {@link IssuerClient#authorize} began. Only the starter implements it.
 */
public interface AuthorizationStart {

	/** Where to send the user. */
	String url();

	/**
	 * What the callback must bring back. Keep it where only this user's browser or device
	 * can reach it.
	 */
	String state();

	/** The secret for {@link IssuerClient#exchange}. Keep it with the state. */
	String verifier();

}
