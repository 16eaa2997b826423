package dev.authstarter.autoconfigure.internal.provider;

import java.time.Clock;
import java.util.List;
import java.util.Objects;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.message.internal.Notices;
import dev.authstarter.provider.password.PasswordRule;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.provider.password.internal.Accounts;
import dev.authstarter.provider.password.internal.CommonPasswords;
import dev.authstarter.provider.password.internal.DefaultPasswordRule;
import dev.authstarter.provider.password.internal.HashKinds;
import dev.authstarter.provider.password.internal.HashingGate;
import dev.authstarter.provider.password.internal.OpenAuthHashes;
import dev.authstarter.provider.password.internal.PasswordChange;
import dev.authstarter.provider.password.internal.PasswordHasher;
import dev.authstarter.provider.password.internal.PasswordProvider;
import dev.authstarter.provider.password.internal.PasswordSessions;
import dev.authstarter.provider.password.internal.PasswordSignIn;
import dev.authstarter.provider.password.internal.Registration;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.PasswordTenures;
import dev.authstarter.signin.internal.ProviderLabel;
import dev.authstarter.signin.internal.address.AddressForm;
import dev.authstarter.signin.internal.address.Codes;
import dev.authstarter.signin.internal.completion.AllowedEmails;
import dev.authstarter.signin.internal.limit.Limits;
import dev.authstarter.store.AuthStore;

import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.password.CompromisedPasswordChecker;
import org.springframework.security.crypto.password.PasswordEncoder;

/**
 * Makes the password provider. There can be one, since hashes are kept by address alone.
 */
final class PasswordProviders {

	private PasswordProviders() {
	}

	static Provider create(ProviderEntry entry, ProviderLabel label, AddressForm form, Codes codes,
			AllowedEmails allowed, ApplicationContext beans) {
		List<String> names = beans.getBean(AuthProperties.class).providersOfType("password");
		Settings.require(names.size() == 1,
				"auth.providers has several of type 'password': %s.".formatted(String.join(", ", names)),
				"Keep one. They would share their accounts.");
		AuthStore store = beans.getBean(AuthStore.class);
		Limits limits = beans.getBean(Limits.class);
		Clock clock = beans.getBean(AuthClock.class).get();
		Accounts accounts = new Accounts(beans.getBean(PasswordStore.class), hasher(entry, beans),
				beans.getBean(PasswordSessions.class), new PasswordTenures(store), form, allowed,
				beans.getBean(Notices.class), !Boolean.FALSE.equals(entry.settings().registration()));
		return new PasswordProvider(label, accounts, limits, new PasswordSignIn(accounts, limits),
				new Registration(accounts, codes), new PasswordChange(accounts, codes, limits, store, clock));
	}

	private static PasswordHasher hasher(ProviderEntry entry, ApplicationContext beans) {
		PasswordRule rule = beans.getBeanProvider(PasswordRule.class)
			.getIfAvailable(() -> new DefaultPasswordRule(
					beans.getBeanProvider(CompromisedPasswordChecker.class).getIfAvailable()));
		return new PasswordHasher(
				new OpenAuthHashes(Objects.requireNonNullElseGet(Settings.atMostOne(PasswordEncoder.class, beans),
						PasswordHasher::defaultEncoder)),
				Boolean.FALSE.equals(entry.settings().refuseCommon()) ? rule : new CommonPasswords(rule),
				HashingGate.forThisMachine(), new HashKinds(beans.getBean(AuthStore.class)));
	}

}
