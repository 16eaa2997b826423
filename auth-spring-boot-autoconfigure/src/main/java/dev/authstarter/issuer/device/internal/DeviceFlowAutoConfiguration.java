package dev.authstarter.issuer.device.internal;

import java.net.URI;
import java.time.Duration;

import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.check.RouteConflictCheck;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.consent.internal.ConsentAutoConfiguration;
import dev.authstarter.issuer.consent.internal.ExistingSignInResolver;
import dev.authstarter.issuer.internal.ClientAuthenticator;
import dev.authstarter.issuer.internal.ClientFlowDecorator;
import dev.authstarter.issuer.internal.ClientTokenService;
import dev.authstarter.issuer.internal.ProviderMetadataCustomizer;
import dev.authstarter.issuer.internal.ScopeResolver;
import dev.authstarter.issuer.resource.internal.OnThirdPartyClients;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.handler.PreviousAuthenticationHandler;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.ConfigurationCondition;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.annotation.Order;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Configures the device authorization grant (RFC 8628), if a client is listed for it. */
@AutoConfiguration(after = ConsentAutoConfiguration.class)
@Conditional({ OnLocalSessionsCondition.class, DeviceFlowAutoConfiguration.OnDeviceClientCondition.class })
@AuthFeature(pageJson = { "request", "allowed" })
@Import({ UserCodeVerifier.class, DeviceConfirmationStep.class, DeviceCodeGrant.class })
public final class DeviceFlowAutoConfiguration {

	private final Site site;

	DeviceFlowAutoConfiguration(Site site) {
		this.site = site;
	}

	@Bean
	DeviceAuthorizationService authStarterDeviceAuthorizationService(AuthStore store, Sealer sealer,
			IpRateLimiter limits, AuthClock clock) {
		return new DeviceAuthorizationService(store, sealer, limits, this.site, clock.get());
	}

	@Bean
	DeviceSignIn authStarterDeviceSignIn(ExistingSignInResolver existingSignIns, PreviousAuthenticationHandler handler,
			AuthProperties properties, AuthClock clock) {
		Duration maxAge = Settings.atLeastOneSecond(properties.account().maxAge(), "auth.account.max-age");
		return new DeviceSignIn(existingSignIns, handler, maxAge, this.site, clock.get());
	}

	/** Runs inside the consent decorator, which handles denials and stores consent. */
	@Bean
	@Order(110)
	ClientFlowDecorator authStarterDeviceAuthorizationCompletion(DeviceAuthorizationService authorizations,
			ClientTokenService tokens, SessionRepository sessions) {
		return (next) -> new DeviceAuthorizationCompletion(next, authorizations, tokens, sessions, this.site);
	}

	@Bean
	ProviderMetadataCustomizer authStarterDeviceMetadata() {
		return (metadata) -> metadata
			.setDeviceAuthorizationEndpointURI(URI.create(this.site.route(DeviceAuthorizationController.PATH)));
	}

	@Bean
	Routes authStarterDeviceRoutes(ClientAuthenticator authenticator, ScopeResolver scopes,
			DeviceAuthorizationService authorizations, UserCodeVerifier userCodes, DeviceSignIn signIn,
			SignInStepHandler steps, FlowPreconditions preconditions) {
		return new Routes(this.site, new DeviceAuthorizationController(authenticator, scopes, authorizations),
				new DeviceVerificationController(userCodes, signIn, steps, preconditions, this.site));
	}

	@Bean
	@Lazy(false)
	RouteConflictCheck authStarterDeviceVerificationRouteCheck(ApplicationContext context) {
		return new RouteConflictCheck(DeviceVerificationController.PATH, "The device flow", this.site, context);
	}

	@Bean
	@Lazy(false)
	RouteConflictCheck authStarterDeviceAuthorizationRouteCheck(ApplicationContext context) {
		return new RouteConflictCheck(DeviceAuthorizationController.PATH, "The device flow", this.site, context);
	}

	/** Evaluated late, so that the spelling of the settings has been checked first. */
	@ConditionProperties("a client with the device grant")
	static final class OnDeviceClientCondition implements ConfigurationCondition {

		@Override
		public ConfigurationPhase getConfigurationPhase() {
			return ConfigurationPhase.REGISTER_BEAN;
		}

		@Override
		public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
			return OnThirdPartyClients.hasDeviceClient(context);
		}

	}

}
