package dev.authstarter.provider.emailconfirmation.internal;

import java.time.Clock;
import java.util.function.Predicate;

import dev.authstarter.autoconfigure.internal.provider.AddressProviderSupport;
import dev.authstarter.autoconfigure.internal.provider.AvailableSenders;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.address.MessageDispatcher;
import dev.authstarter.signin.internal.address.OneTimeCodeService;
import dev.authstarter.signin.internal.completion.AllowedEmails;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.Sealer;

import org.springframework.context.ApplicationContext;

/** Applies the setting {@code confirm-email} to an OAuth provider. */
public final class EmailConfirmationPostProcessor {

	public static final String SETTING = "confirm-email";

	private final ApplicationContext beans;

	public EmailConfirmationPostProcessor(ApplicationContext beans) {
		this.beans = beans;
	}

	/**
	 * @param onByDefault whether it applies while unset, if there are a sender and a
	 * store
	 */
	public Provider apply(ProviderEntry entry, Provider provider, ClaimPaths claims, boolean onByDefault) {
		Boolean setting = entry.settings().confirmEmail();
		if (!((setting != null) ? setting : onByDefault && isPossible(claims))) {
			return provider;
		}
		bean(StoreMode.class).requireStore(entry.property(SETTING));
		AuthStore store = bean(AuthStore.class);
		Sealer sealer = bean(Sealer.class);
		Clock clock = bean(AuthClock.class).get();
		OneTimeCodeService codes = new OneTimeCodeService(store, sealer, bean(MessageDispatcher.class),
				bean(AccountRateLimiter.class), (any) -> true, AddressProviderSupport.DEFAULT_TTL, clock);
		Predicate<Address> usable = usable(entry);
		return new EmailConfirmingProvider(provider,
				(identity) -> ClaimPaths.text(identity.claims(), claims.email()).flatMap(Address::email).filter(usable),
				codes, new ConfirmedEmailRepository(store, sealer, clock), new PendingIdentityRepository(store, clock));
	}

	/** With {@code trust-email: false}, the application wants no address from there. */
	private boolean isPossible(ClaimPaths claims) {
		return !Boolean.FALSE.equals(claims.trustEmail()) && !bean(StoreMode.class).stateless()
				&& new AvailableSenders(bean(AuthProperties.class), this.beans).canSendEmail();
	}

	private Predicate<Address> usable(ProviderEntry entry) {
		AllowedEmails allowed = new AllowedEmails(bean(AuthProperties.class).allowedEmails());
		return AddressProviderSupport.policy(entry, this.beans).and((address) -> allowed.allows(address.value()));
	}

	private <T> T bean(Class<T> type) {
		return this.beans.getBean(type);
	}

}
