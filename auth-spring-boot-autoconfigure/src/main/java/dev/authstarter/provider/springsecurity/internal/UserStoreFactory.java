package dev.authstarter.provider.springsecurity.internal;

import java.util.Optional;

import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.core.userdetails.UserDetailsService;

/**
 * Adapts one kind of {@code AuthenticationProvider}. The first bean that answers wins.
 */
interface UserStoreFactory {

	/**
	 * Returns the users behind the provider, or empty if it is of another kind.
	 * @param provider the application's provider, without any AOP proxy
	 */
	Optional<UserStore> create(AuthenticationProvider provider, UserStoreBeans beans);

	/**
	 * Returns the users of this kind whom a custom provider or manager may authenticate.
	 * @param name the name of the custom provider's own store
	 */
	default Optional<UserStore> createBehind(String name, UserStoreBeans beans) {
		return Optional.empty();
	}

	/** Whether the service's users have ids that only this factory's stores can read. */
	default boolean adapts(UserDetailsService service) {
		return false;
	}

}
