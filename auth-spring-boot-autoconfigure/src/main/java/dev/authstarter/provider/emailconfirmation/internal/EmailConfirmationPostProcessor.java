package dev.authstarter.provider.emailconfirmation.internal;

import java.util.function.Predicate;

import dev.authstarter.autoconfigure.internal.provider.AddressProviderFactory;
import dev.authstarter.autoconfigure.internal.provider.MessageSenders;
import dev.authstarter.autoconfigure.internal.provider.MessageUsage;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.provider.ProviderPostProcessor;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.message.Message;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.completion.AllowedEmails;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import dev.authstarter.signin.internal.remote.FederatedProvider;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;

/** Wraps the providers that have {@code confirm-email} on, explicitly or by default. */
record EmailConfirmationPostProcessor(ApplicationContext context) implements ProviderPostProcessor, MessageUsage {

	@Override
	public Provider postProcess(ProviderEntry entry, Provider provider) {
		if (!(provider instanceof FederatedProvider federated) || !isEnabled(entry, federated)) {
			return provider;
		}
		bean(StoreMode.class).requireStore(entry.property("confirm-email"));
		AllowedEmails allowed = new AllowedEmails(bean(AuthProperties.class).allowedEmails());
		Predicate<Address> usable = AddressProviderFactory.policy(entry, this.context)
			.and((address) -> allowed.allows(address.value()));
		String claim = federated.claimPaths().email();
		return new EmailConfirmingProvider(provider,
				(identity) -> ClaimPaths.text(identity.claims(), claim).flatMap(Address::email).filter(usable),
				AddressProviderFactory.codes(AddressProviderFactory.DEFAULT_TTL, (address) -> true, this.context),
				bean(ConfirmedEmailRepository.class),
				new PendingIdentityRepository(bean(AuthStore.class), bean(AuthClock.class).get()));
	}

	private boolean isEnabled(ProviderEntry entry, FederatedProvider provider) {
		Boolean configured = configured(entry);
		if (configured != null) {
			return configured;
		}
		// With trust-email: false, the application wants no address from this provider.
		return provider.confirmsEmailByDefault() && !Boolean.FALSE.equals(provider.claimPaths().trustEmail())
				&& !bean(StoreMode.class).stateless() && bean(MessageSenders.class).canSendEmail();
	}

	@Override
	public boolean requires(Message.Channel channel) {
		return channel == Message.Channel.EMAIL && ProviderEntry.enabled(this.context.getEnvironment())
			.stream()
			.anyMatch((entry) -> Boolean.TRUE.equals(configured(entry)) && !entry.isSkipped());
	}

	private static @Nullable Boolean configured(ProviderEntry entry) {
		return entry.bind(EmailConfirmationProperties.class).confirmEmail();
	}

	private <T> T bean(Class<T> type) {
		return this.context.getBean(type);
	}

}
