package dev.authstarter.emailchange.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

import dev.authstarter.autoconfigure.internal.provider.AddressProviderFactory;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactories;
import dev.authstarter.signin.AddressPolicy;
import dev.authstarter.signin.internal.Address;

import org.springframework.context.ApplicationContext;

/** The link, code and password providers, which know a user by their address. */
final class AddressProviders {

	private final Map<String, Predicate<Address>> policies = new HashMap<>();

	AddressProviders(ProviderFactories factories, ApplicationContext context) {
		ProviderEntry.enabled(context.getEnvironment())
			.stream()
			.filter((entry) -> factories.addressProviderNames().contains(entry.name()))
			.forEach((entry) -> this.policies.put(entry.name(), AddressProviderFactory.policy(entry, context)));
	}

	boolean contains(String provider) {
		return this.policies.containsKey(provider);
	}

	/**
	 * Whether the provider's {@code email-domains} and every {@link AddressPolicy} allow
	 * the address.
	 */
	boolean accepts(String provider, Address address) {
		return Objects.requireNonNull(this.policies.get(provider)).test(address);
	}

}
