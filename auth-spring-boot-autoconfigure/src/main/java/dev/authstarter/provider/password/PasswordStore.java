package dev.authstarter.provider.password;

import java.util.Optional;

/**
 * Inject this to import or delete password hashes, or declare a bean of this type to keep
 * them in a table of your own.
 * <p>
 * The starter passes addresses in their normal, lower-case form; the built-in store also
 * normalises those that you pass. Each method must be atomic. Having a hash here counts
 * as proof of the address, so import only addresses that were verified.
 */
public interface PasswordStore {

	/** The hash of an address's password. */
	Optional<String> find(String email);

	/**
	 * Stores a hash unless the address has one. It may be bcrypt or Argon2, bare or with
	 * Spring Security's {@code {id}} prefix, and is upgraded at the next sign-in.
	 * @return whether this call stored it
	 */
	boolean add(String email, String hash);

	/**
	 * Changes the hash if it is still {@code expectedHash}.
	 * @return whether this call changed it
	 */
	boolean replace(String email, String expectedHash, String newHash);

	/**
	 * Removes the hash. It ends no session.
	 * @return whether there was one
	 */
	boolean delete(String email);

}
