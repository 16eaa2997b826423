package dev.authstarter.issuer.consent.internal;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.remote.SsrfGuard;
import dev.authstarter.issuer.device.internal.DeviceAuthorizationCompletion;
import dev.authstarter.issuer.dynamicclient.internal.ClientRegistrationController;
import dev.authstarter.issuer.dynamicclient.internal.DynamicClientKeys;
import dev.authstarter.issuer.dynamicclient.internal.MetadataDocumentClientSource;
import dev.authstarter.issuer.dynamicclient.internal.RegisteredClientSource;
import dev.authstarter.issuer.internal.IssuerProperties;
import dev.authstarter.issuer.internal.authorize.AuthorizationResponses;
import dev.authstarter.issuer.internal.authorize.UiLocalesResolver;
import dev.authstarter.issuer.internal.client.ClientRegistry;
import dev.authstarter.issuer.internal.client.DynamicClientSource;
import dev.authstarter.issuer.internal.endpoint.RouteConflictCheck;
import dev.authstarter.issuer.internal.token.IdTokenHintReader;
import dev.authstarter.issuer.resource.internal.OnThirdPartyClients;
import dev.authstarter.issuer.resource.internal.PairwiseSubjects;
import dev.authstarter.issuer.resource.internal.ThirdPartyTokenGenerator;
import dev.authstarter.issuer.sso.internal.SsoSessionRepository;
import dev.authstarter.resource.internal.ProtectedResource;
import dev.authstarter.resource.internal.ProtectedResources;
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
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.security.SessionResolver;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.SmartInitializingSingleton;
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
		if (properties.resources().isEmpty() && (!properties.issuer().thirdParties().isEmpty()
				|| properties.issuer().clients().values().stream().anyMatch(IssuerProperties.Client::consent))) {
			LogFactory.getLog(getClass())
				.warn("auth.resources is empty, so a third party's token is a session nowhere");
		}
	}

	@Bean
	ThirdPartyTokenGenerator authStarterThirdPartyTokenGenerator(LocalKeys keys, Sealer sealer, AuthStore store,
			SessionVerifier verifier) {
		return new ThirdPartyTokenGenerator(keys, sealer, new PairwiseSubjects(store, sealer), verifier, this.site);
	}

	@Bean
	DynamicClientKeys authStarterDynamicClientKeys(IpRateLimiter limits) {
		return new DynamicClientKeys(network(), limits, this.site, this.clock);
	}

	@Bean
	@Conditional(OnThirdPartyClients.Registration.class)
	RegisteredClientSource authStarterRegisteredClientSource(AuthStore store, DynamicClientKeys keys,
			IpRateLimiter limits) {
		return new RegisteredClientSource(store, keys, limits, this.properties.limits().registrationQuota(),
				this.clock);
	}

	@Bean
	@Conditional(OnThirdPartyClients.Registration.class)
	Routes authStarterRegistrationRoutes(RegisteredClientSource registeredClientSource) {
		return new Routes(this.site, new ClientRegistrationController(registeredClientSource));
	}

	@Bean
	ClientRegistry.ThirdParties authStarterThirdParties(Optional<RegisteredClientSource> registeredClientSource,
			DynamicClientKeys keys, IpRateLimiter limits, Optional<ProtectedResources> resources) {
		List<DynamicClientSource> strangers = new ArrayList<>(registeredClientSource.stream().toList());
		if (this.properties.issuer().thirdParties().contains(IssuerProperties.DynamicClientType.METADATA_DOCUMENT)) {
			strangers.add(new MetadataDocumentClientSource(keys, network(), limits, this.site, this.clock));
		}
		return new ClientRegistry.ThirdParties(strangers,
				(id) -> resources.flatMap((all) -> all.findByUrl(id)).isPresent() || isAudience(id));
	}

	private SsrfGuard network() {
		return new SsrfGuard(this.properties.outbound().proxyResolvesNames());
	}

	private boolean isAudience(String id) {
		String url = ProtectedResource.canonical(id).orElse(id);
		return Stream.of(Stream.of(this.site.issuer()), this.properties.audiences().stream(),
				this.properties.issuer().clients().values().stream().flatMap((client) -> client.audiences().stream()))
			.flatMap(Function.identity())
			.anyMatch((audience) -> ProtectedResource.canonical(audience).orElse(audience).equals(url));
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
	SmartInitializingSingleton authStarterFreePaths(ApplicationContext context) {
		return new RouteConflictCheck(this.properties, this.site, context);
	}

}
