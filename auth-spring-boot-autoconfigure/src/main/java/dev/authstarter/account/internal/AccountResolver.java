package dev.authstarter.account.internal;

import java.util.List;

/**
 * Finds accounts in the index that every sign-in maintains.
 */
public interface AccountResolver {

	/** An unknown subject is an account of its own, with no addresses. */
	ResolvedAccount resolve(String subject);

	/** The known subjects that currently have this normalised address. */
	List<String> findSubjectsByAddress(String address);

	/**
	 * The known subjects that a user store's provider has signed in under this user name,
	 * ignoring case and accents.
	 */
	List<String> findSubjectsByUsername(String provider, String username);

}
