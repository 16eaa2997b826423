package dev.authstarter.issuer.consent.internal;

import java.util.Optional;

import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.check.RouteConflictCheck;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.internal.AuthorizationProcessor;
import dev.authstarter.issuer.internal.ClientFlowDecorator;
import dev.authstarter.issuer.internal.IdTokenHintReader;
import dev.authstarter.issuer.internal.IssuerAutoConfiguration;
import dev.authstarter.issuer.internal.StepPageController;
import dev.authstarter.issuer.internal.UiLocalesResolver;
import dev.authstarter.issuer.resource.internal.OnThirdPartyClients;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.internal.handler.ProviderChooser;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.web.internal.account.AccountSection;
import dev.authstarter.web.internal.account.DeviceNames;
import dev.authstarter.web.internal.page.PageMessages;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.annotation.Order;

/**
 * Configures user consent for third-party clients. {@link ConsentService} exists even
 * while there are none, so that a password reset or an account deletion still removes the
 * consents that were stored earlier.
 */
@AutoConfiguration(after = IssuerAutoConfiguration.class)
@ConditionalOnBean(SessionRevoker.class)
@AuthFeature(pageJson = "request")
public final class ConsentAutoConfiguration {

	@Bean
	ConsentService authStarterConsentService(AuthStore store, SessionRepository sessions, SessionRevoker revoker,
			AuthEvents events, AuthClock clock) {
		return new ConsentService(store, sessions, revoker, events, clock.get());
	}

	@Configuration(proxyBeanMethods = false)
	@Conditional(OnThirdPartyClients.class)
	@Import({ ConsentForm.class, ConsentStep.class, ExistingSignInResolver.class })
	static class EnabledConfiguration {

		@Bean
		@Order(100)
		ClientFlowDecorator authStarterConsentCompletion(ConsentService consents, SessionRevoker revoker,
				AuthEvents events) {
			return (next) -> new ConsentCompletion(next, consents, revoker, events);
		}

		@Bean
		AuthorizationProcessor authStarterThirdPartyAuthorizationProcessor(ExistingSignInResolver existingSignIns,
				ProviderChooser chooser, Optional<UiLocalesResolver> locales, IdTokenHintReader hints,
				IpRateLimiter limits, AuthClock clock) {
			return new ThirdPartyAuthorizationProcessor(existingSignIns, chooser, locales, hints, limits, clock.get());
		}

		@Bean
		AccountSection authStarterConnectedAppsSection(ConsentService consents, SessionRepository sessions,
				SessionRevoker revoker, PageMessages messages) {
			return new ConnectedAppsSection(consents, sessions, revoker, new DeviceNames(messages));
		}

		@Bean
		Routes authStarterConsentRoutes(SignInStepHandler steps, Site site) {
			return StepPageController.routes(ConsentStep.ROUTE, steps, site);
		}

		@Bean
		@Lazy(false)
		RouteConflictCheck authStarterConsentRouteCheck(Site site, ApplicationContext context) {
			return new RouteConflictCheck(ConsentStep.ROUTE, "Consent", site, context);
		}

	}

}
