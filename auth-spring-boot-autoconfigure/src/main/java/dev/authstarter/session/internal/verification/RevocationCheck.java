package dev.authstarter.session.internal.verification;

/** Checks that the session of a correctly signed token has not been revoked. */
@FunctionalInterface
public interface RevocationCheck {

	/** For tokens that cannot be revoked, as when there is no store. */
	RevocationCheck NONE = (token, claims) -> true;

	boolean isActive(String token, SessionTokenClaims claims);

}
