package dev.authstarter.provider.emailconfirmation.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.Sealer;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;

/** Confirms by code the email addresses that an OAuth provider has not verified. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@AuthFeature(providerProperties = EmailConfirmationProperties.class, pages = "confirm-email")
public final class EmailConfirmationAutoConfiguration {

	@Bean
	EmailConfirmationPostProcessor authStarterEmailConfirmationPostProcessor(ApplicationContext context) {
		return new EmailConfirmationPostProcessor(context);
	}

	/**
	 * Registered even if no provider confirms addresses, so that old rows get deleted.
	 */
	@Bean
	ConfirmedEmailRepository authStarterConfirmedEmailRepository(AuthStore store, Sealer sealer, AuthClock clock) {
		return new ConfirmedEmailRepository(store, sealer, clock.get());
	}

}
