package dev.authstarter.signin.internal.flow;

import java.util.Optional;

import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;

/** A bean that sends some users to a provider that they did not choose. */
public interface ProviderRouter {

	/**
	 * Called before a provider serves {@code authorize} or one of its steps.
	 * @return an outcome that replaces the provider's, usually a hand-off
	 */
	Optional<Outcome> route(Provider chosen, ActiveFlow flow);

	/** The provider on the sign-in page through which users reach this one. */
	Optional<String> entryTo(String provider);

}
