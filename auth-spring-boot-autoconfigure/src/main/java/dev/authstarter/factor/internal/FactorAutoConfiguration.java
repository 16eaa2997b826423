package dev.authstarter.factor.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactories;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.internal.Events;
import dev.authstarter.message.internal.SecurityNotifier;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.internal.CredentialGenerations;
import dev.authstarter.store.AuthStore;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Fallback;

/**
 * Factor storage. It is configured even while MFA and passkeys are off, because stored
 * factors and remembered browsers outlive those settings and must still be deleted or
 * revoked.
 */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
public final class FactorAutoConfiguration {

	/** Used while MFA is off. */
	@Bean
	@Fallback
	FactorSettings authStarterFactorSettings(AuthProperties properties, AuthClock clock) {
		return new FactorSettings(false, false, properties.account().maxAge(), clock.get());
	}

	@Bean
	FactorRepository authStarterFactorRepository(AuthStore store, SessionCodec codec, FactorSettings settings) {
		return new FactorRepository(store, codec, settings);
	}

	@Bean
	SubjectsByAddress authStarterSubjectsByAddress(AuthStore store, FactorRepository factors,
			ProviderFactories providers) {
		return new SubjectsByAddress(store, factors, providers.addressProviderNames());
	}

	@Bean
	SubjectsByIdentity authStarterSubjectsByIdentity(AuthStore store, SessionCodec codec, SubjectsByAddress addresses) {
		return new SubjectsByIdentity(store, codec, addresses);
	}

	@Bean
	FactorChanges authStarterFactorChanges(FactorRepository factors, SessionRevoker revoker,
			ApplicationEventPublisher events, SecurityNotifier notifier, SubjectsByAddress addresses) {
		return new FactorChanges(factors, revoker, new Events(events), notifier, addresses);
	}

	@Bean
	FactorAccountData authStarterFactorAccountData(FactorRepository factors, FactorChanges changes,
			SubjectsByAddress addresses, SubjectsByIdentity identities, CredentialGenerations generations) {
		return new FactorAccountData(new DefaultFactors(factors, changes, addresses, identities, generations));
	}

	/**
	 * Signing out one device remotely forgets all of the user's browsers, since an
	 * attacker could discard whatever tied the cookie to one session.
	 */
	@Bean
	SessionHook authStarterRememberedBrowserRevocation(SubjectsByAddress addresses) {
		return new SessionHook() {

			@Override
			public void beforeRevokeAll(String subject, @Nullable SessionRow kept) {
				addresses.forgetBrowsers(subject);
			}

			@Override
			public void beforeDeviceSignOut(String subject) {
				addresses.forgetBrowsers(subject);
			}

		};
	}

}
