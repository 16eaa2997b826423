package dev.authstarter.factor.internal;

import dev.authstarter.factor.Factors;
import dev.authstarter.web.internal.account.OnAccountSections;
import dev.authstarter.web.internal.account.TemplateDates;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;

/**
 * Lets factors be listed and changed. It is on with MFA, passkeys or the account page.
 */
@AutoConfiguration(after = FactorAutoConfiguration.class)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@Conditional(OnAccountSections.class)
@Import({ FactorChangeRule.class, TemplateDates.class })
public final class FactorManagementAutoConfiguration {

	@Bean
	@ConditionalOnMissingBean
	Factors authStarterFactors(FactorAccountData data) {
		return data.factors();
	}

}
