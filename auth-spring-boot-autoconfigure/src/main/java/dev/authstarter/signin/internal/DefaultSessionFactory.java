package dev.authstarter.signin.internal;

import java.util.Optional;

import dev.authstarter.signin.Identity;

/**
 * Chooses the session record for a feature's identities in an application that has no
 * {@code SignInHandler}. The first bean that answers wins.
 */
@FunctionalInterface
public interface DefaultSessionFactory {

	/** Empty for an identity that is not this feature's. */
	Optional<Object> recordFor(Identity identity);

}
