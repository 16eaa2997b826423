package dev.authstarter.signin.internal.completion;

import java.util.List;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ProviderRegistry;
import org.jspecify.annotations.Nullable;

/**
 * Cuts an identity down to what its provider may prove, and applies
 * {@code auth.allowed-emails}.
 */
public final class IdentitySanitizer {

	private final ProviderRegistry providers;

	private final AllowedEmails allowedEmails;

	public IdentitySanitizer(ProviderRegistry providers, List<String> allowedEmails) {
		this.providers = providers;
		this.allowedEmails = new AllowedEmails(allowedEmails);
	}

	/** The flow's domains are what a hand-over narrowed it to, if one did. */
	public Identity apply(Identity claimed, Provider provider, @Nullable List<String> flowDomains) {
		boolean trusted = this.providers.isBean(provider.name());
		Set<String> domains = provider.emailDomains();
		Optional<String> email = claimed.email()
			.flatMap(Address::email)
			.filter((address) -> (trusted && domains.isEmpty()) || address.isIn(domains))
			.filter((address) -> flowDomains == null || address.isIn(flowDomains))
			.map(Address::value);
		Optional<String> phone = claimed.phone()
			.filter((any) -> trusted)
			.flatMap((number) -> Address.phone(number, null))
			.map(Address::value);
		this.allowedEmails.require(email.orElse(null));
		return claimed.toBuilder()
			.provider(provider.name())
			.provenEmail(email.orElse(null))
			.provenPhone(phone.orElse(null))
			.build();
	}

	/** For an identity from an earlier sign-in, by what its provider may prove today. */
	Identity applyAgain(Identity kept) {
		return apply(kept, this.providers.require(kept.provider()), null);
	}

}
