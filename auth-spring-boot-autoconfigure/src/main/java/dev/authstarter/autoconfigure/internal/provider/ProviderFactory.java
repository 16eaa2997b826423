package dev.authstarter.autoconfigure.internal.provider;

import java.util.Set;

import dev.authstarter.internal.SetupException;
import dev.authstarter.signin.Provider;

/**
 * Creates providers from their entries under {@code auth.providers}. Each provider
 * feature declares one as a bean, even if no entry has its type, and lists its properties
 * record in {@code @AuthFeature(providerProperties = ...)}. Factories are instantiated
 * early, so look up other beans only in {@link #create}.
 *
 * @param <P> the record of the settings that these types add to the common ones
 */
public interface ProviderFactory<P> {

	/** The values of {@code type} that this factory handles. */
	Set<String> types();

	Class<P> propertiesType();

	/**
	 * Whether its users may register passkeys by default. That is safe only if a passkey
	 * cannot outlive their account at another identity provider.
	 */
	default boolean allowsPasskeys() {
		return false;
	}

	/** The settings that apply to an entry. Any other stops start-up. */
	default Set<String> settings(ProviderEntry entry) {
		return ProviderEntry.settingsOf(propertiesType());
	}

	/**
	 * Creates the provider.
	 * @throws SetupException if a setting is missing or invalid
	 */
	Provider create(ProviderEntry entry, P properties);

}
