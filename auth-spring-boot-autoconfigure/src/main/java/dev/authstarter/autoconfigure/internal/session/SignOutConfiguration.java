package dev.authstarter.autoconfigure.internal.session;

import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.factor.internal.OnFactors;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.sso.internal.BrowserIdCookie;
import dev.authstarter.issuer.sso.internal.NativeAppAutoConfiguration;
import dev.authstarter.issuer.sso.internal.RemainingClientSessions;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.completion.PendingSignInRepository;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.route.PendingSignInCanceller;

import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** What a sign-out reaches beside the session itself, with or without single sign-on. */
@Configuration(proxyBeanMethods = false)
@Import(NativeAppAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
public final class SignOutConfiguration {

	@Bean
	PendingSignInCanceller authStarterUnfinishedSignIns(FlowCookies cookies, PendingSignInRepository repository,
			SignInStepHandler steps, Site site) {
		return new PendingSignInCanceller(cookies, repository, steps, site);
	}

	/** A cookie that outlasts a sign-out is set only where devices are listed. */
	@Configuration(proxyBeanMethods = false)
	@Conditional({ OnLocalSessionsCondition.class, OnFactors.class })
	@ConditionalOnBooleanProperty("auth.issuer.enabled")
	@ConditionalOnBooleanProperty(name = "auth.issuer.single-sign-on", havingValue = false, matchIfMissing = true)
	static class IssuerWithoutSingleSignOn {

		@Bean
		BrowserIdCookie authStarterBrowserIdCookie(Site site, Sealer sealer) {
			return new BrowserIdCookie(site, sealer);
		}

		@Bean
		RemainingClientSessions authStarterIndependentClients(SessionRepository sessions) {
			return new RemainingClientSessions(sessions);
		}

	}

}
