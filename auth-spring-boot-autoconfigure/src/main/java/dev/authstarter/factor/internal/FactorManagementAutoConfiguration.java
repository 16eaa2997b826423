package dev.authstarter.factor.internal;

import java.util.Set;

import dev.authstarter.factor.Factors;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.web.PageContext;
import dev.authstarter.web.PageCustomizer;
import dev.authstarter.web.internal.account.OnAccountSections;
import dev.authstarter.web.internal.account.TemplateDates;
import dev.authstarter.web.internal.security.StepUpService;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Primary;
import org.springframework.core.Ordered;

/**
 * Lets factors be listed and changed. It is on with MFA, passkeys or the account page.
 */
@AutoConfiguration(after = FactorAutoConfiguration.class)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@Conditional(OnAccountSections.class)
public final class FactorManagementAutoConfiguration {

	private static final Set<String> PAGES_WITH_DATES = Set.of("account", "account-codes", "account-confirm",
			"passkey-review");

	@Bean
	@ConditionalOnMissingBean
	Factors authStarterFactors(FactorAccountData data) {
		return data.factors();
	}

	@Bean
	@Primary
	FactorChangeRule authStarterFactorChangeRule(FactorSettings settings, FactorRepository factors,
			SubjectsByIdentity identities, SessionCodec codec, SessionRepository sessions, StepUpService stepUp) {
		return new FactorChangeRule(settings, factors, identities, codec, sessions, stepUp);
	}

	@Bean
	PageCustomizer authStarterTemplateDates() {
		TemplateDates dates = new TemplateDates();
		return (page) -> {
			page.model().putIfAbsent("dates", dates);
			if (PAGES_WITH_DATES.contains(page.name())) {
				page.addSection(PageContext.Slot.BODY_END, "account-dates");
			}
		};
	}

}
