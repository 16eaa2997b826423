package dev.authstarter.signin;

import java.util.Optional;

/**
 * Declare a bean of this type for providers that are known only at run time, such as a
 * tenant's own server read from a database. Each gets routes under its own name, stays
 * off the chooser, and proves no address outside its {@link Provider#emailDomains()}.
 */
@FunctionalInterface
public interface ProviderResolver {

	/**
	 * Called for each request to a name that no provider bean has, so cache what is
	 * costly.
	 * @param name from the URL or from {@link Outcome#handTo}; the provider must have
	 * this name
	 */
	Optional<Provider> resolve(String name);

}
