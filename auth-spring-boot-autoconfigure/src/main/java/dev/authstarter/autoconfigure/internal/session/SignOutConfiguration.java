package dev.authstarter.autoconfigure.internal.session;

import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.internal.Site;
import dev.authstarter.signin.internal.completion.PendingSignInRepository;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.web.internal.route.PendingSignInCanceller;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;

/** Cancels pending sign-ins at sign-out. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnLocalSessionsCondition.class)
public final class SignOutConfiguration {

	@Bean
	PendingSignInCanceller authStarterUnfinishedSignIns(FlowCookies cookies, PendingSignInRepository repository,
			SignInStepHandler steps, Site site) {
		return new PendingSignInCanceller(cookies, repository, steps, site);
	}

}
