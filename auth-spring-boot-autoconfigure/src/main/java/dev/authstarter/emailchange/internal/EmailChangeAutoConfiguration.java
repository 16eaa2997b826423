package dev.authstarter.emailchange.internal;

import dev.authstarter.account.EmailChanger;
import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.internal.provider.MessageUsage;
import dev.authstarter.autoconfigure.internal.settings.OnAccountAction;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.factor.internal.FactorEmailChange;
import dev.authstarter.message.Message;
import dev.authstarter.provider.password.internal.PasswordEmailChange;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.internal.completion.DefaultSignInHandler;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/**
 * The account action {@code change-email}. Its storage is there even while it is off, for
 * deleting accounts.
 */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@Import({ EmailChangeRepository.class, EmailChallengeRepository.class, EmailChangeAccountData.class })
public final class EmailChangeAutoConfiguration {

	@Configuration(proxyBeanMethods = false)
	@Conditional({ OnLocalSessionsCondition.class, OnAccountAction.ChangeEmail.class })
	@Import({ AddressProviders.class, AddressAvailability.class, EmailChangeEligibility.class, EmailChangeCodes.class,
			EmailChangeSessions.class, EmailChangeService.class, EmailChangeRecovery.class, EmailChangeActions.class,
			EmailAccountSection.class, PasswordEmailChange.class, FactorEmailChange.class })
	static final class EmailChangeConfiguration {

		@Bean
		static MessageUsage authStarterEmailChangeMessages() {
			return new MessageUsage() {

				@Override
				public boolean requires(Message.Channel channel) {
					return channel == Message.Channel.EMAIL;
				}

				@Override
				public boolean sendsNotices() {
					return true;
				}

			};
		}

		@Bean
		SmartInitializingSingleton authStarterEmailChangerCheck(BeanFactory beans, SignInHandler handler) {
			return () -> {
				Settings.require(Settings.uniqueBean(EmailChanger.class, beans) != null,
						"auth.account.actions contains change-email, but there is no EmailChanger bean.",
						"Declare an EmailChanger bean that stores the new address in your user table, or remove change-email.");
				Settings.require(!(handler instanceof DefaultSignInHandler),
						"auth.account.actions contains change-email, but there is no SignInHandler bean. Without one, a user's subject contains their email address, so it cannot change.",
						"Declare a SignInHandler whose session record has a permanent user id as its @SessionSubject, or remove change-email.");
			};
		}

	}

}
