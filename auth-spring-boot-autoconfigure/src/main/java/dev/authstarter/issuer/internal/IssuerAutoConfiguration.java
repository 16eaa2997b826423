package dev.authstarter.issuer.internal;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.internal.check.Deployment;
import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.AllowedOrigins;
import dev.authstarter.issuer.ClientPolicy;
import dev.authstarter.issuer.ClientRequest;
import dev.authstarter.issuer.ClientResolver;
import dev.authstarter.issuer.ListedClient;
import dev.authstarter.issuer.internal.authorize.AuthorizationController;
import dev.authstarter.issuer.internal.authorize.AuthorizationProcessor;
import dev.authstarter.issuer.internal.authorize.AuthorizationRequestValidator;
import dev.authstarter.issuer.internal.authorize.AuthorizationResponses;
import dev.authstarter.issuer.internal.authorize.ChooserAuthorizationProcessor;
import dev.authstarter.issuer.internal.authorize.ClientFlowDecorator;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.ClientAssertionVerifier;
import dev.authstarter.issuer.internal.client.ClientAuthenticator;
import dev.authstarter.issuer.internal.client.ClientRegistry;
import dev.authstarter.issuer.internal.client.FirstPartyRedirectUris;
import dev.authstarter.issuer.internal.client.GrantValidator;
import dev.authstarter.issuer.internal.client.ResourceRules;
import dev.authstarter.issuer.internal.client.ScopeResolver;
import dev.authstarter.issuer.internal.endpoint.DiscoveryController;
import dev.authstarter.issuer.internal.endpoint.ProviderMetadataCustomizer;
import dev.authstarter.issuer.internal.endpoint.ThirdPartyMetadata;
import dev.authstarter.issuer.internal.endpoint.TokenController;
import dev.authstarter.issuer.internal.endpoint.TokenIntrospectionController;
import dev.authstarter.issuer.internal.endpoint.UserInfoController;
import dev.authstarter.issuer.internal.grant.AuthorizationCodeTokenGrant;
import dev.authstarter.issuer.internal.grant.ClientCredentialsTokenGrant;
import dev.authstarter.issuer.internal.grant.InitialTokenIssuer;
import dev.authstarter.issuer.internal.grant.MachineAuthenticator;
import dev.authstarter.issuer.internal.grant.RefreshTokenGrant;
import dev.authstarter.issuer.internal.grant.TokenGrantHandler;
import dev.authstarter.issuer.internal.protocol.IssuerSettings;
import dev.authstarter.issuer.internal.token.ClientTokenService;
import dev.authstarter.issuer.internal.token.IdTokenHintReader;
import dev.authstarter.issuer.internal.token.PairwiseSessionIds;
import dev.authstarter.issuer.internal.token.RefreshTokenCodec;
import dev.authstarter.issuer.resource.internal.ThirdPartyTokenGenerator;
import dev.authstarter.resource.internal.ProtectedResources;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevalidator;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.completion.ApplicationHandlers;
import dev.authstarter.signin.internal.completion.IdentitySanitizer;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.handler.ProviderChooser;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.page.ClientDisplayNames;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Primary;
import org.springframework.core.annotation.Order;
import org.springframework.util.function.SingletonSupplier;

/** The issuer role. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@ConditionalOnBooleanProperty("auth.issuer.enabled")
public final class IssuerAutoConfiguration {

	private final AuthProperties properties;

	private final IssuerSettings settings;

	private final List<ListedClient> listed;

	private final Site site;

	private final Clock clock;

	IssuerAutoConfiguration(AuthProperties properties, StoreMode mode, Site site, AuthClock clock) {
		mode.requireStore("auth.issuer.enabled");
		this.properties = properties;
		this.settings = properties.issuer().settings(properties.hasFactors());
		this.listed = properties.issuer().listedClients();
		this.site = site;
		this.clock = clock.get();
	}

	@Bean
	ClientRegistry authStarterClientRegistry(ObjectProvider<ClientResolver> resolvers,
			ObjectProvider<ClientPolicy> policy, AllowedOrigins origins, ObjectProvider<Routes> routes,
			ObjectProvider<ClientRegistry.ThirdParties> thirdParties, Deployment deployment) {
		return new ClientRegistry(this.listed, resolvers.orderedStream().toList(),
				policy.getIfAvailable(() -> ClientRequest::allowedByDefault),
				new FirstPartyRedirectUris(this.site, origins, SingletonSupplier.of(() -> routes.stream().toList())),
				Objects.requireNonNullElse(this.properties.issuer().allowUnregisteredClients(),
						!deployment.isDeployed()),
				thirdParties.getIfAvailable());
	}

	@Bean
	static StartupCheck authStarterClientSecretCheck(AuthProperties properties, Deployment deployment) {
		return new ClientSecretLengthCheck(properties.issuer(), deployment);
	}

	@Bean
	ClientDisplayNames authStarterClientDisplayNames(ClientRegistry clients) {
		return (clientId) -> clients.findListed(clientId).map(Client::name).orElse(clientId);
	}

	@Bean
	ClientAuthenticator authStarterClientAuthenticator(ClientRegistry clients, IpRateLimiter limits, AuthStore store,
			Deployment deployment) {
		return new ClientAuthenticator(clients, limits, new ClientAssertionVerifier(store, this.site, this.clock),
				deployment.isProduction());
	}

	@Bean
	RefreshTokenCodec authStarterRefreshTokenCodec(Sealer sealer) {
		return new RefreshTokenCodec(sealer);
	}

	@Bean
	ClientTokenService authStarterClientTokenService(SessionIssuer issuer,
			Optional<ThirdPartyTokenGenerator> thirdParties, Sealer sealer, LocalKeys keys) {
		return new ClientTokenService(issuer, thirdParties.orElse(null), new PairwiseSessionIds(sealer), keys,
				this.site, this.settings, this.clock);
	}

	@Bean
	ResourceRules authStarterResourceRules(ObjectProvider<ProtectedResources> resources) {
		return new ResourceRules(resources.getIfAvailable(() -> ProtectedResources.NONE));
	}

	@Bean
	InitialTokenIssuer authStarterInitialTokenIssuer(RefreshTokenCodec refreshTokens, ClientTokenService tokens,
			SessionRepository sessions, ResourceRules resources, List<GrantValidator> leases) {
		return new InitialTokenIssuer(refreshTokens, tokens, sessions, resources, GrantValidator.all(leases));
	}

	@Bean
	AuthorizationResponses authStarterAuthorizationResponses(ClientTokenService tokens,
			RefreshTokenCodec refreshTokens) {
		return new AuthorizationResponses(tokens, refreshTokens, this.site);
	}

	@Bean
	AuthorizationCodeTokenGrant authStarterAuthorizationCodeTokenGrant(ClientAuthenticator authenticator,
			RefreshTokenCodec refreshTokens, InitialTokenIssuer payOut, SessionRepository sessions) {
		return new AuthorizationCodeTokenGrant(authenticator, refreshTokens, payOut, sessions, this.clock);
	}

	@Bean
	RefreshTokenGrant authStarterRefreshTokenGrant(ClientAuthenticator authenticator, RefreshTokenCodec refreshTokens,
			ClientTokenService tokens, SessionRepository sessions, SessionRevalidator records, ResourceRules resources,
			List<GrantValidator> leases) {
		return new RefreshTokenGrant(authenticator, refreshTokens, tokens, sessions, records, resources,
				GrantValidator.all(leases), this.settings, this.clock);
	}

	@Bean
	MachineAuthenticator authStarterMachineAuthenticator(ClientAuthenticator authenticator, ClientRegistry clients,
			ProviderRegistry providers, IpRateLimiter limits) {
		return new MachineAuthenticator(authenticator, clients, providers, new IdentitySanitizer(providers), limits);
	}

	@Bean
	ClientCredentialsTokenGrant authStarterClientCredentialsTokenGrant(MachineAuthenticator machines,
			ApplicationHandlers handlers, ClientTokenService tokens, ResourceRules resources) {
		return new ClientCredentialsTokenGrant(machines, handlers, tokens, resources);
	}

	/**
	 * Before the sign-in routes, with which it shares {@code /authorize} when the base
	 * path is the root.
	 */
	@Bean
	@Order(0)
	Routes authStarterIssuerRoutes(ClientRegistry clients, FlowPreconditions preconditions, ScopeResolver scopes,
			List<AuthorizationProcessor> processors, AuthorizationResponses responses, ProviderChooser chooser) {
		List<AuthorizationProcessor> all = new ArrayList<>(processors);
		all.add(new ChooserAuthorizationProcessor(chooser));
		return new Routes(this.site, new AuthorizationController(this.site, clients, preconditions,
				new AuthorizationRequestValidator(scopes, this.settings), all, responses));
	}

	@Bean
	@Primary
	@ConditionalOnMissingBean(name = "authStarterAskedFlows")
	ClientFlowHandler authStarterClientFlowHandler(AuthorizationResponses responses,
			List<ClientFlowDecorator> decorators) {
		ClientFlowHandler handler = responses;
		for (int i = decorators.size() - 1; i >= 0; i--) {
			handler = decorators.get(i).decorate(handler);
		}
		return handler;
	}

	@Bean
	IssuerSettings authStarterIssuerSettings() {
		return this.settings;
	}

	@Bean
	IdTokenHintReader authStarterIdTokenHintReader(SessionVerifier verifier, LocalKeys keys) {
		return new IdTokenHintReader(verifier, keys, this.site);
	}

	@Bean
	@Order(0)
	Routes authStarterTokenRoutes(List<TokenGrantHandler> grants, ClientAuthenticator authenticator, ClientRegistry clients,
			SessionVerifier verifier, Optional<ThirdPartyTokenGenerator> thirdParties, Sealer sealer,
			RefreshTokenCodec refreshTokens, SessionRepository sessions, LocalKeys keys, List<ProviderMetadataCustomizer> customizers) {
		IssuerProperties issuer = this.properties.issuer();
		ThirdPartyMetadata announced = new ThirdPartyMetadata(
				issuer.thirdParties().contains(IssuerProperties.DynamicClientType.METADATA_DOCUMENT),
				issuer.thirdParties().contains(IssuerProperties.DynamicClientType.REGISTRATION), issuer.hasDevices(),
				!issuer.thirdParties().isEmpty() || this.listed.stream().anyMatch(ListedClient::needsConsent)
						|| !this.properties.resources().isEmpty(),
				this.properties.resources()
					.values()
					.stream()
					.flatMap((resource) -> resource.scopes().stream())
					.toList());
		return new Routes(this.site, DiscoveryController.places(this.site), new TokenController(grants),
				new UserInfoController(clients, verifier, thirdParties, sessions),
				new TokenIntrospectionController(authenticator, verifier, thirdParties, new PairwiseSessionIds(sealer),
						refreshTokens, sessions, this.clock),
				new DiscoveryController(this.site, keys, this.settings, this.listed, announced, customizers));
	}

}
