package dev.authstarter.provider.password.internal;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.autoconfigure.internal.settings.OnAccountAction;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.internal.SetupException;
import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.completion.RememberedSignInHook;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.web.internal.account.AccountPageLocation;
import dev.authstarter.web.internal.account.AccountSection;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;

/** The account page's action {@code change-password}. */
@AutoConfiguration(after = PasswordAutoConfiguration.class)
@Conditional({ OnLocalSessionsCondition.class, OnAccountAction.ChangePassword.class })

public final class PasswordChangeAutoConfiguration {

	@Bean
	AccountSection authStarterPasswordAccountSection(ProviderRegistry providers, AccountRateLimiter limits,
			AccountResolver resolver, SessionRevoker revoker, ObjectProvider<RememberedSignInHook> singleSignOn,
			AccountPageLocation page, AuthEvents events) {
		PasswordProvider provider = providers.all()
			.stream()
			.filter(PasswordProvider.class::isInstance)
			.map(PasswordProvider.class::cast)
			.findFirst()
			.orElseThrow(() -> new SetupException(
					"auth.account.actions lists change-password, but auth.providers has no provider of type 'password'.",
					"Add that provider, or remove the action. The users of a spring-security provider change their password on a page of your own."));
		return new PasswordAccountSection(provider.name(), new PasswordChangeService(provider.accounts(),
				provider.hasher(), limits, resolver, revoker, () -> Optional.ofNullable(singleSignOn.getIfAvailable())),
				page, events);
	}

	@Bean
	Routes authStarterChangePasswordRoute(AccountPageLocation page, Site site) {
		return new Routes(site, Map.of(ChangePasswordUrlController.PLACEHOLDER, ChangePasswordUrlController.PATH),
				new ChangePasswordUrlController(page));
	}

}
