package dev.authstarter.session.internal;

/**
 * A way in which a session can reach {@code amr} "mfa". A feature publishes its constant
 * as a bean while it is on, so that the core and the issuer need not import it.
 */
public enum MfaCapability {

	/** By signing in with a passkey. */
	PASSKEY,

	/** By a second factor, at sign-in or in a step-up. */
	SECOND_FACTOR

}
