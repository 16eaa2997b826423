package dev.authstarter.issuer.device.internal;

import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.Set;

import com.nimbusds.oauth2.sdk.GrantType;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.consent.internal.ConsentAutoConfiguration;
import dev.authstarter.issuer.consent.internal.ConsentForm;
import dev.authstarter.issuer.consent.internal.ExistingSignInResolver;
import dev.authstarter.issuer.internal.IssuerProperties;
import dev.authstarter.issuer.internal.authorize.ClientFlowDecorator;
import dev.authstarter.issuer.internal.client.ClientAuthenticator;
import dev.authstarter.issuer.internal.client.ScopeResolver;
import dev.authstarter.issuer.internal.endpoint.ProviderMetadataCustomizer;
import dev.authstarter.issuer.internal.endpoint.RouteConflictCheck;
import dev.authstarter.issuer.internal.grant.InitialTokenIssuer;
import dev.authstarter.issuer.internal.grant.TokenGrantHandler;
import dev.authstarter.issuer.internal.token.ClientTokenService;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.handler.PreviousAuthenticationHandler;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.ConfigurationCondition;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.annotation.Order;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Configures the device authorization grant (RFC 8628), if a client is listed for it. */
@AutoConfiguration(after = ConsentAutoConfiguration.class)
@Conditional({ OnLocalSessionsCondition.class, DeviceFlowAutoConfiguration.OnDeviceClientCondition.class })
@AuthFeature(pageJson = { "request", "allowed" })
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
	UserCodeVerifier authStarterUserCodeVerifier(DeviceAuthorizationService authorizations, IpRateLimiter limits) {
		return new UserCodeVerifier(authorizations, limits, this.site);
	}

	@Bean
	DeviceSignIn authStarterDeviceSignIn(ExistingSignInResolver existingSignIns, PreviousAuthenticationHandler handler,
			AuthProperties properties, AuthClock clock) {
		Duration maxAge = Settings.atLeastOneSecond(properties.account().maxAge(), "auth.account.max-age");
		return new DeviceSignIn(existingSignIns, handler, maxAge, this.site, clock.get());
	}

	@Bean
	@Order(110)
	BuiltInSignInStep authStarterDeviceConfirmationStep(DeviceAuthorizationService authorizations,
			UserCodeVerifier userCodes, ConsentForm form) {
		return new DeviceConfirmationStep(authorizations, userCodes, form);
	}

	/** Runs inside the consent decorator, which handles denials and stores consent. */
	@Bean
	@Order(110)
	ClientFlowDecorator authStarterDeviceAuthorizationCompletion(DeviceAuthorizationService authorizations,
			ClientTokenService tokens, SessionRepository sessions) {
		return (next) -> new DeviceAuthorizationCompletion(next, authorizations, tokens, sessions, this.site);
	}

	@Bean
	TokenGrantHandler authStarterDeviceCodeGrant(ClientAuthenticator authenticator,
			DeviceAuthorizationService authorizations, InitialTokenIssuer initialTokens, SessionRepository sessions) {
		return new DeviceCodeGrant(authenticator, authorizations, initialTokens, sessions);
	}

	@Bean
	ProviderMetadataCustomizer authStarterDeviceMetadata() {
		return (metadata) -> metadata
			.setDeviceAuthorizationEndpointURI(URI.create(this.site.route(DeviceAuthorizationController.PATH)));
	}

	@Bean
	Routes authStarterDeviceAuthorizationRoutes(ClientAuthenticator authenticator, ScopeResolver scopes,
			DeviceAuthorizationService authorizations) {
		return new Routes(this.site, new DeviceAuthorizationController(authenticator, scopes, authorizations));
	}

	@Bean
	Routes authStarterDeviceVerificationRoutes(UserCodeVerifier userCodes, DeviceSignIn signIn, SignInStepHandler steps,
			FlowPreconditions preconditions) {
		return new Routes(this.site,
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

		private static final Set<String> GRANT_NAMES = Set.of("device_code", GrantType.DEVICE_CODE.getValue());

		@Override
		public ConfigurationPhase getConfigurationPhase() {
			return ConfigurationPhase.REGISTER_BEAN;
		}

		@Override
		public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
			try {
				IssuerProperties issuer = Settings.bind(context.getEnvironment(), "auth.issuer",
						IssuerProperties.class);
				return issuer.enabled() && issuer.clients()
					.values()
					.stream()
					.map(IssuerProperties.Client::grants)
					.anyMatch((grants) -> grants != null && !Collections.disjoint(grants, GRANT_NAMES));
			}
			catch (BindException ex) {
				// The check of all settings reports it, with a better message.
				return false;
			}
		}

	}

}
