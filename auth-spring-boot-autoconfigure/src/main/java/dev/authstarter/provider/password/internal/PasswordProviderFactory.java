package dev.authstarter.provider.password.internal;

import java.time.Clock;
import java.util.List;
import java.util.Objects;

import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.message.internal.SecurityNotifier;
import dev.authstarter.provider.password.PasswordRule;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.CredentialGenerations;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.address.AddressForm;
import dev.authstarter.signin.internal.address.OneTimeCodeService;
import dev.authstarter.signin.internal.completion.AllowedEmails;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.store.AuthStore;

import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.password.CompromisedPasswordChecker;
import org.springframework.security.crypto.password.PasswordEncoder;

/**
 * Makes the password provider. There can be one, since hashes are kept by address alone.
 */
public final class PasswordProviderFactory {

	private PasswordProviderFactory() {
	}

	public static Provider create(ProviderEntry entry, ProviderDescriptor descriptor, AddressForm form,
			OneTimeCodeService codes, AllowedEmails allowed, ApplicationContext beans) {
		List<String> names = beans.getBean(AuthProperties.class).providersOfType("password");
		Settings.require(names.size() == 1,
				"auth.providers has several of type 'password': %s.".formatted(String.join(", ", names)),
				"Keep one. They would share their accounts.");
		AuthStore store = beans.getBean(AuthStore.class);
		AccountRateLimiter limits = beans.getBean(AccountRateLimiter.class);
		Clock clock = beans.getBean(AuthClock.class).get();
		PasswordAccounts passwordAccounts = new PasswordAccounts(beans.getBean(PasswordStore.class),
				hasher(entry, beans), beans.getBean(PasswordSubjectIndex.class), new CredentialGenerations(store), form,
				allowed, beans.getBean(SecurityNotifier.class), !Boolean.FALSE.equals(entry.settings().registration()));
		return new PasswordProvider(descriptor, passwordAccounts, limits, new PasswordSignIn(passwordAccounts, limits),
				new PasswordRegistration(passwordAccounts, codes),
				new PasswordReset(passwordAccounts, codes, limits, store, clock));
	}

	private static PasswordHasher hasher(ProviderEntry entry, ApplicationContext beans) {
		PasswordRule rule = beans.getBeanProvider(PasswordRule.class)
			.getIfAvailable(() -> new DefaultPasswordRule(
					beans.getBeanProvider(CompromisedPasswordChecker.class).getIfAvailable()));
		return new PasswordHasher(
				new OpenAuthPasswordEncoder(Objects.requireNonNullElseGet(
						Settings.uniqueBean(PasswordEncoder.class, beans), PasswordHasher::defaultEncoder)),
				Boolean.FALSE.equals(entry.settings().refuseCommon()) ? rule : new CommonPasswordRule(rule),
				HashingGate.forThisMachine(), new DummyHashRepository(beans.getBean(AuthStore.class)));
	}

}
