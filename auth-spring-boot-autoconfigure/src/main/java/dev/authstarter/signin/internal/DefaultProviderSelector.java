package dev.authstarter.signin.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.signin.Provider;

/** Lets a new sign-in skip the chooser, which the provider's page still links to. */
@FunctionalInterface
public interface DefaultProviderSelector {

	/**
	 * The provider with which to begin.
	 * @param offered the providers that the chooser would show
	 */
	Optional<Provider> select(List<Provider> offered);

}
