package dev.authstarter.signin.internal.remote;

/** A provider whose identities come from the claims of an external identity provider. */
public interface FederatedProvider {

	ClaimPaths claimPaths();

	/**
	 * Whether an unverified email address is confirmed by code without being asked to.
	 */
	default boolean confirmsEmailByDefault() {
		return false;
	}

}
