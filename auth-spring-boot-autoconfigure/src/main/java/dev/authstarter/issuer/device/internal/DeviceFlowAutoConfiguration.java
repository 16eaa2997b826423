package dev.authstarter.issuer.device.internal;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.consent.internal.ConsentForm;
import dev.authstarter.issuer.consent.internal.ExistingSignInResolver;
import dev.authstarter.issuer.internal.client.ClientAuthenticator;
import dev.authstarter.issuer.internal.client.ResourceRules;
import dev.authstarter.issuer.internal.endpoint.RouteConflictCheck;
import dev.authstarter.issuer.internal.grant.InitialTokenIssuer;
import dev.authstarter.issuer.internal.token.ClientTokenService;
import dev.authstarter.issuer.internal.token.RefreshTokenCodec;
import dev.authstarter.issuer.resource.internal.OnThirdPartyClients;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.handler.PreviousAuthenticationHandler;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.annotation.Order;

/** The device flow. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnThirdPartyClients.Devices.class)
public final class DeviceFlowAutoConfiguration {

	@Bean
	DeviceAuthorizationService authStarterDeviceAuthorizationService(AuthStore store, Sealer sealer,
			IpRateLimiter limits, Site site, AuthClock clock) {
		return new DeviceAuthorizationService(store, sealer, limits, site, clock.get());
	}

	@Bean
	UserCodeVerifier authStarterUserCodeVerifier(DeviceAuthorizationService authorizations, IpRateLimiter limits,
			Site site) {
		return new UserCodeVerifier(authorizations, limits, site);
	}

	@Bean
	@Order(110)
	BuiltInSignInStep authStarterDeviceGate(DeviceAuthorizationService authorizations, UserCodeVerifier userCodes,
			Site site, AuthProperties properties) {
		return new DeviceConfirmationStep(authorizations, userCodes,
				new ConsentForm(site, properties.issuer().settings(properties.hasFactors())));
	}

	@Bean
	DeviceAuthorizationCompletion authStarterDeviceAuthorizationCompletion(DeviceAuthorizationService authorizations,
			ClientTokenService tokens, SessionRepository sessions, Site site) {
		return new DeviceAuthorizationCompletion(authorizations, tokens, sessions, site);
	}

	@Bean
	DeviceCodeGrant authStarterDeviceCodeGrant(ClientAuthenticator authenticator,
			DeviceAuthorizationService authorizations, RefreshTokenCodec refreshTokens, InitialTokenIssuer payOut,
			SessionRepository sessions) {
		return new DeviceCodeGrant(authenticator, authorizations, refreshTokens, payOut, sessions);
	}

	@Bean
	Routes authStarterDeviceAuthorizationRoutes(ClientAuthenticator authenticator, ResourceRules resources,
			DeviceAuthorizationService authorizations, Site site) {
		return new Routes(site, new DeviceAuthorizationController(authenticator, resources, authorizations));
	}

	@Bean
	Routes authStarterDeviceRoutes(AuthProperties properties, UserCodeVerifier userCodes,
			ExistingSignInResolver earlier, PreviousAuthenticationHandler flows, SignInStepHandler steps,
			FlowPreconditions preconditions, Site site, AuthClock clock) {
		return new Routes(site, new DeviceVerificationController(userCodes, earlier, flows, steps, preconditions,
				Settings.atLeastOneSecond(properties.account().maxAge(), "auth.account.max-age"), site, clock.get()));
	}

	@Bean
	@Lazy(false)
	RouteConflictCheck authStarterDeviceVerificationRouteCheck(Site site, ApplicationContext context) {
		return new RouteConflictCheck(DeviceAuthorizationService.VERIFICATION_PATH, "The device flow", site, context);
	}

	@Bean
	@Lazy(false)
	RouteConflictCheck authStarterDeviceAuthorizationRouteCheck(Site site, ApplicationContext context) {
		return new RouteConflictCheck(DeviceAuthorizationController.PATH, "The device flow", site, context);
	}

}
