package dev.authstarter.factor.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.account.internal.SeparateAccountRule;
import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.signin.internal.CredentialGenerations;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.account.AccountIndex;
import dev.authstarter.signin.internal.limit.RateLimitNames;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Import;

/**
 * Factor storage. It is configured even while MFA and passkeys are off, because stored
 * factors and remembered browsers outlive those settings and must still be deleted or
 * revoked.
 */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@Import({ FactorRepository.class, SubjectsByAddress.class, SubjectsByIdentity.class, FactorChanges.class })
public final class FactorAutoConfiguration {

	/** Used while MFA is off. */
	@Bean
	@Fallback
	FactorSettings authStarterFactorSettings(AuthProperties properties, AuthClock clock) {
		return new FactorSettings(false, false, properties.account().maxAge(), clock.get());
	}

	@Bean
	FactorAccountData authStarterFactorAccountData(FactorRepository factors, FactorChanges changes,
			SubjectsByAddress addresses, SubjectsByIdentity identities, CredentialGenerations generations,
			AccountIndex index, ObjectProvider<ProviderRegistry> providers) {
		return new FactorAccountData(new DefaultFactors(factors, changes, addresses, identities, generations, index),
				providers);
	}

	/**
	 * A subject keeps the factors of its earlier address. The new address's mailbox must
	 * not be enough to export or delete it.
	 */
	@Bean
	SeparateAccountRule authStarterFactorSeparation(FactorRepository factors) {
		return (subject, address) -> {
			FactorOwner owner = factors.ownerOf(subject);
			return !owner.sharedAddress().equals(Optional.of(address)) && factors.get(owner).hasAny();
		};
	}

	@Bean
	RateLimitNames authStarterFactorRateLimitNames(SubjectsByAddress addresses) {
		return (subject) -> List.of(addresses.ownerOf(subject).key());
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
