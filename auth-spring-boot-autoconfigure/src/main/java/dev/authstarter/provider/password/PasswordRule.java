package dev.authstarter.provider.password;

import java.util.Optional;

/**
 * Declare a bean of this type to decide which passwords may be set, at registration and
 * at reset alike. It replaces the default rule: 8 to 256 characters, and not known to the
 * application's {@code CompromisedPasswordChecker} if it has one.
 */
@FunctionalInterface
public interface PasswordRule {

	/**
	 * Checks a new password.
	 * @param password in Unicode form NFKC
	 * @param email the normalised address that it is for
	 * @return why it is refused, as text or a message key; empty to accept it
	 */
	Optional<String> findProblem(String password, String email);

}
