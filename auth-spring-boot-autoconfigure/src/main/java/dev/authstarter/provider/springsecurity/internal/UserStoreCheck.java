package dev.authstarter.provider.springsecurity.internal;

import java.util.List;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.AutofillProvider;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.UserStoreProvider;
import dev.authstarter.signin.internal.completion.SignInCompletion;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.SmartInitializingSingleton;

/**
 * Resolves each provider's user stores at start-up, and reports settings that would
 * surprise an application with users of its own.
 */
record UserStoreCheck(ProviderRegistry providers, SignInCompletion completion,
		AuthProperties properties) implements SmartInitializingSingleton {

	private static final Log logger = LogFactory.getLog(UserStoreCheck.class);

	@Override
	public void afterSingletonsInstantiated() {
		List<SpringSecurityProvider> own = this.providers.all()
			.stream()
			.filter(SpringSecurityProvider.class::isInstance)
			.map(SpringSecurityProvider.class::cast)
			.toList();
		own.forEach(this::check);
		List<String> others = this.providers.all()
			.stream()
			.filter((provider) -> provider instanceof ConfiguredProvider
					&& !(provider instanceof UserStoreProvider || provider instanceof AutofillProvider))
			.map(Provider::name)
			.toList();
		if (!own.isEmpty() && !others.isEmpty() && !this.completion.canLink()) {
			logger.warn(("Anyone who signs in with %s gets a session, even if your user store does not have them. "
					+ "To allow only your own users, declare a SignInHandler that looks them up with SpringSecurityUsers")
				.formatted(String.join(" or ", others)));
		}
	}

	private void check(SpringSecurityProvider provider) {
		if (!provider.directory().isSearchable()) {
			logger.warn(("Provider '%s' cannot look users up without their password, so they get no passkeys, single "
					+ "sign-on or refresh tokens, and disabling one does not end their sessions. "
					+ "Set auth.providers.%s.user-details-service to a UserDetailsService bean that has the same users "
					+ "(for a directory, an LdapUserDetailsService)")
				.formatted(provider.name(), provider.name()));
		}
		Settings.require(this.properties.allowedEmails().isEmpty(),
				"auth.allowed-emails would reject every user of provider '%s', who have no verified email address."
					.formatted(provider.name()),
				"Remove auth.allowed-emails, and check other providers' addresses in a SignInPolicy.");
	}

}
