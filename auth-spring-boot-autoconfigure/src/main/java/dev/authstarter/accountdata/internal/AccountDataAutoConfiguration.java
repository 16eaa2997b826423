package dev.authstarter.accountdata.internal;

import dev.authstarter.account.Accounts;
import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.internal.provider.MessageUsage;
import dev.authstarter.autoconfigure.internal.settings.OnAccountAction;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.web.internal.account.AccountSection;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The account page's actions {@code export} and {@code delete}. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
public final class AccountDataAutoConfiguration {

	@Bean
	@Conditional(OnAccountAction.Export.class)
	AccountSection authStarterExportSection(Accounts accounts, AccountRateLimiter limits) {
		return new ExportSection(accounts, limits);
	}

	@Configuration(proxyBeanMethods = false)
	@Conditional({ OnLocalSessionsCondition.class, OnAccountAction.Delete.class })
	@Import({ SelfServiceDeletion.class, DeletionSection.class, ApplicationDataCheck.class })
	static class DeletionConfiguration {

		@Bean
		static MessageUsage authStarterDeletionMessageUsage() {
			return MessageUsage.NOTICES;
		}

	}

}
