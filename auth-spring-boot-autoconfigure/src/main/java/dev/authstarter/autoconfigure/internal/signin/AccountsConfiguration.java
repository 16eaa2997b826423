package dev.authstarter.autoconfigure.internal.signin;

import java.util.List;

import dev.authstarter.account.Accounts;
import dev.authstarter.account.internal.AccountDataBeans;
import dev.authstarter.account.internal.ReassignedAddresses;
import dev.authstarter.account.internal.SeparateAccountRule;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactories;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.internal.CredentialGenerations;
import dev.authstarter.signin.internal.account.AccountDeleter;
import dev.authstarter.signin.internal.account.AccountExporter;
import dev.authstarter.signin.internal.account.AccountIndex;
import dev.authstarter.signin.internal.account.AccountUnlocker;
import dev.authstarter.signin.internal.account.DefaultAccountResolver;
import dev.authstarter.signin.internal.account.DefaultAccounts;
import dev.authstarter.signin.internal.account.DeletionMarkers;
import dev.authstarter.signin.internal.account.IdentityRepository;
import dev.authstarter.signin.internal.address.SentSecretIndex;
import dev.authstarter.signin.internal.completion.DefaultSignInHandler;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.Sealer;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** {@link Accounts}, and the index that it reads. */
@Configuration(proxyBeanMethods = false)
@Import({ IdentityRepository.class, AccountIndex.class, AccountDataBeans.class, AccountDeleter.class,
		AccountExporter.class, AccountUnlocker.class, DefaultAccounts.class })
final class AccountsConfiguration {

	@Bean
	DefaultAccountResolver authStarterAccountResolver(AccountIndex index, IdentityRepository identities,
			ObjectProvider<ProviderFactories> providers, ObjectProvider<SignInHandler> handler,
			ObjectProvider<SeparateAccountRule> rules, ObjectProvider<ReassignedAddresses> reassigned) {
		// A test slice has no providers.
		List<String> addressProviders = providers.stream()
			.flatMap((factories) -> factories.addressProviderNames().stream())
			.toList();
		return new DefaultAccountResolver(index, identities, addressProviders,
				() -> handler.getObject() instanceof DefaultSignInHandler,
				(subject, address) -> rules.stream().anyMatch((rule) -> rule.isSeparate(subject, address)),
				(subject, address) -> reassigned.stream().anyMatch((bean) -> bean.isFormerUser(subject, address)));
	}

	@Bean
	CredentialGenerations authStarterCredentialGenerations(AuthStore store) {
		return new CredentialGenerations(store);
	}

	@Bean
	DeletionMarkers authStarterDeletionMarkers(AuthStore store, Sealer sealer, AuthClock clock) {
		return new DeletionMarkers(store, sealer, clock.get());
	}

	@Bean
	SentSecretIndex authStarterSentSecretIndex(AuthStore store, Sealer sealer, AuthClock clock) {
		return new SentSecretIndex(store, sealer, clock.get());
	}

}
