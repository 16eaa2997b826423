package dev.authstarter.provider.springsecurity.internal;

import java.util.Optional;

import org.springframework.security.authentication.AuthenticationProvider;

/**
 * Adapts one kind of {@code AuthenticationProvider}. The first bean that answers wins.
 */
interface UserStoreFactory {

	/**
	 * Returns the users behind the provider, or empty if it is of another kind.
	 * @param provider the application's provider, without any AOP proxy
	 */
	Optional<UserStore> create(AuthenticationProvider provider, UserStoreBeans beans);

}
