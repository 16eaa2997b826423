package dev.authstarter.signin;

/**
 * Published when a step of signing in ends in an error, a wrong code included. Only the
 * starter implements it.
 */
public interface SignInFailedEvent {

	/** The provider's name. */
	String provider();

	/** The error's code, such as {@code invalid_code}. */
	String error();

}
