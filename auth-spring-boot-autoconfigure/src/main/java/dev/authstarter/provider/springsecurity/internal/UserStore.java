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

	/** The name to give the {@code AuthenticationProvider} for one that was typed. */
	default String nameToCheck(String typed) {
		return typed;
	}

	/** Whether the {@code AuthenticationProvider}'s exception rejects the user. */
	default boolean isRejection(RuntimeException failure) {
		return UserStoreFailures.isRejection(failure);
	}

	/** False for a user from another store behind the same provider. */
	default boolean recognises(Authentication authentication) {
		return true;
	}

	/** The user whose name and password the provider has just accepted. */
	StoredUser identify(Authentication authentication, String name, String password);

	/** The stored name of a user who has not been authenticated yet. */
	Optional<String> findName(String name);

	/** The name without a domain that the provider would add. */
	default String withoutDomain(String name) {
		return name;
	}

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

	/** Whether its ids occur in no other store, which may then have the same name. */
	default boolean hasUniversalIds() {
		return false;
	}

}
