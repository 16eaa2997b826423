package dev.authstarter.issuer.consent.internal;

import java.time.Clock;
import java.util.Optional;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.device.internal.DeviceAuthorizationCompletion;
import dev.authstarter.issuer.internal.authorize.AuthorizationResponses;
import dev.authstarter.issuer.internal.authorize.UiLocalesResolver;
import dev.authstarter.issuer.internal.endpoint.RouteConflictCheck;
import dev.authstarter.issuer.internal.token.IdTokenHintReader;
import dev.authstarter.issuer.resource.internal.OnThirdPartyClients;
import dev.authstarter.issuer.sso.internal.SsoSessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.signin.internal.ConnectedApps;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.handler.PreviousAuthenticationHandler;
import dev.authstarter.signin.internal.handler.ProviderChooser;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.security.SessionResolver;

import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Primary;
import org.springframework.core.annotation.Order;

/** Third parties at the issuer: who they are, and the person's consent. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnThirdPartyClients.class)
public final class ConsentAutoConfiguration {

	private final AuthProperties properties;

	private final Site site;

	private final Clock clock;

	ConsentAutoConfiguration(AuthProperties properties, Site site, AuthClock clock) {
		this.properties = properties;
		this.site = site;
		this.clock = clock.get();
	}

	/** Never lazy, since it must see each revocation. */
	@Bean
	@Lazy(false)
	ConsentService authStarterConsentService(AuthStore store, SessionRepository sessions) {
		ConsentService consents = new ConsentService(store, sessions, this.clock);
		sessions.addDependents(consents);

		return consents;
	}

	@Bean
	ConnectedApps authStarterConnectedApps(ConsentService consents, SessionRepository sessions) {
		return new ConsentedApplications(consents, sessions);
	}

	@Bean
	@Order(100)
	BuiltInSignInStep authStarterConsentGate(ConsentService consents) {
		return new ConsentStep(consents,
				new ConsentForm(this.site, this.properties.issuer().settings(this.properties.hasFactors())));
	}

	@Bean
	@Primary
	ClientFlowHandler authStarterAskedFlows(AuthorizationResponses redirects,
			Optional<DeviceAuthorizationCompletion> devices, ConsentService consents, SessionRepository sessions) {
		return new ConsentCompletion(redirects, devices, consents, sessions);
	}

	@Bean
	ExistingSignInResolver authStarterExistingSignInResolver(SessionResolver sessions,
			SessionRepository sessionRepository, Optional<SsoSessionRepository> remembered,
			PreviousAuthenticationHandler previousAuthentications) {
		return new ExistingSignInResolver(sessions, sessionRepository,
				(request) -> remembered.flatMap((all) -> all.find(request)), previousAuthentications);
	}

	@Bean
	ThirdPartyAuthorizationProcessor authStarterThirdPartyAuthorizationProcessor(ExistingSignInResolver earlier,
			ProviderChooser chooser, Optional<UiLocalesResolver> locales, IpRateLimiter limits,
			SessionVerifier verifier, LocalKeys keys) {
		return new ThirdPartyAuthorizationProcessor(earlier, chooser, locales,
				new IdTokenHintReader(verifier, keys, this.site), limits, this.clock);
	}

	@Bean
	Routes authStarterConsentRoutes(SignInStepHandler steps) {
		return new Routes(this.site, new ConsentController(steps));
	}

	@Bean
	@Lazy(false)
	RouteConflictCheck authStarterConsentRouteCheck(ApplicationContext context) {
		return new RouteConflictCheck(ConsentStep.ROUTE, "Consent", this.site, context);
	}

}
