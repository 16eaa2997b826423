package dev.authstarter.autoconfigure.internal.provider;

import dev.authstarter.signin.Provider;

/** A bean that may decorate each provider that is created from the settings. */
public interface ProviderPostProcessor {

	/** Returns the provider to use, which must have the same name. */
	Provider postProcess(ProviderEntry entry, Provider provider);

}
