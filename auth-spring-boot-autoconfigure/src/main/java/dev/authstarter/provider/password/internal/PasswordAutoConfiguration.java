package dev.authstarter.provider.password.internal;

import dev.authstarter.account.AccountData;
import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.internal.CredentialGenerations;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.store.AuthStore;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/**
 * The provider type {@code password}. Its storage is there even with no such provider,
 * for imports and for deleting accounts.
 */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@AuthFeature(providerProperties = PasswordProviderProperties.class,
		pages = { "password", "register", "register-verify", "change", "change-verify", "change-update" })
public final class PasswordAutoConfiguration {

	@Bean
	PasswordProviderFactory authStarterPasswordProviderFactory(ApplicationContext context) {
		return new PasswordProviderFactory(context);
	}

	@Bean
	@ConditionalOnMissingBean
	PasswordStore authStarterPasswordStore(AuthStore store) {
		return new DefaultPasswordStore(store);
	}

	/** Before the factors, so that a deletion never leaves a password without its MFA. */
	@Bean
	@Order(Ordered.HIGHEST_PRECEDENCE)
	AccountData authStarterPasswordAccountData(PasswordStore passwords, PasswordSubjectIndex subjects,
			CredentialGenerations generations, AccountResolver accounts, SessionRepository sessions, SessionCodec codec,
			ObjectProvider<ProviderRegistry> providers) {
		return new PasswordAccountData(passwords, subjects, generations, accounts, sessions, codec, providers);
	}

	@Bean
	@Order(Ordered.HIGHEST_PRECEDENCE)
	PasswordSubjectIndex authStarterPasswordSubjectIndex(AuthStore store, PasswordStore passwords,
			SessionRepository sessions, SessionRevoker revoker, AuthClock clock) {
		return new PasswordSubjectIndex(store, passwords, sessions, revoker, clock.get());
	}

}
