package dev.authstarter.provider.springsecurity.internal;

import java.util.Optional;

import org.springframework.security.core.Authentication;

/**
 * The users behind one {@code AuthenticationProvider}. An exception from any method means
 * that the store is unavailable.
 */
interface UserStore {

	/**
	 * Tells this store from the others of its provider. Sessions and passkeys keep it, so
	 * it must be the same after a restart.
	 */
	String name();

	/** Whether it can find users without their password. */
	boolean isSearchable();

	/** The user whose password the {@code AuthenticationProvider} has just accepted. */
	StoredUser identify(Authentication authentication, String password);

	/** Finds a user, even a disabled one, by any name that a sign-in would accept. */
	Optional<StoredUser> findByName(String name);

	/** Finds a user, even a disabled one, by exactly their {@link StoredUser#id()}. */
	Optional<StoredUser> findById(String id);

	/**
	 * Whether the text has the form of this store's generated ids. A user of another
	 * store cannot have it as their name, since they would share a subject.
	 */
	default boolean generatesId(String text) {
		return false;
	}

}
