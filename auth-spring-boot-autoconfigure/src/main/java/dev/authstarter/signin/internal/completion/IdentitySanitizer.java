package dev.authstarter.signin.internal.completion;

import java.util.List;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ExternalLoginProvider;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.UserStoreProvider;
import org.jspecify.annotations.Nullable;

/** Removes from an identity the addresses that its provider may not verify. */
public final class IdentitySanitizer {

	private final ProviderRegistry providers;

	public IdentitySanitizer(ProviderRegistry providers) {
		this.providers = providers;

	}

	/**
	 * The flow's domains are those that a hand-off has limited the flow to, if any
	 */
	public Identity apply(Identity claimed, Provider provider, @Nullable List<String> flowDomains) {
		boolean trusted = this.providers.isBean(provider.name()) || provider instanceof ExternalLoginProvider;
		Set<String> domains = provider.emailDomains();
		Optional<String> email = claimed.email()
			.flatMap(Address::email)
			.filter((address) -> (trusted && domains.isEmpty()) || address.isIn(domains))
			.filter((address) -> flowDomains == null || address.isIn(flowDomains))
			.map(Address::value);
		Optional<String> phone = (trusted ? claimed.phone() : Optional.<String>empty())
			.flatMap((number) -> Address.phone(number, null))
			.map(Address::value);

		// The claim makes events and pages take the display name for a user name.
		return ((provider instanceof UserStoreProvider) ? claimed : UserStoreProvider.withoutStoreClaim(claimed))
			.toBuilder()
			.provider(provider.name())
			.provenEmail(email.orElse(null))
			.provenPhone(phone.orElse(null))
			.build();
	}

	/**
	 * Applies the provider's current settings to a stored identity. Empty if the provider
	 * has a user store that does not confirm it.
	 */
	Optional<Identity> applyAgain(Identity kept) {
		Provider provider = this.providers.require(kept.provider());
		Optional<Identity> current = (provider instanceof UserStoreProvider users) ? users.reload(kept)
				: Optional.of(kept);
		return current.map((identity) -> apply(identity, provider, null));
	}

}
