package dev.authstarter.issuer.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.check.Deployment;
import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.AllowedOrigins;
import dev.authstarter.issuer.ClientPolicy;
import dev.authstarter.issuer.ClientRequest;
import dev.authstarter.issuer.ClientResolver;
import dev.authstarter.issuer.ListedClient;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.handler.ProviderChooser;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.web.internal.page.ClientDisplayNames;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.Order;
import org.springframework.util.function.SingletonSupplier;

/** The OAuth 2 and OpenID Connect server: its clients and endpoints. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@ConditionalOnBooleanProperty("auth.issuer.enabled")
@AuthFeature(properties = IssuerProperties.class)
@Import({ ScopeResolver.class, SessionTokenGenerator.class, TokenGenerators.class, TokenCustomizers.class,
		RefreshTokenCodec.class, ClientTokenService.class, IdTokenGenerator.class, IdTokenHintReader.class,
		InitialTokenIssuer.class, RedemptionVerifier.class, RefreshTokenRotator.class,
		AuthorizationCodeTokenGrant.class, RefreshTokenGrant.class, ClientCredentialsTokenGrant.class,
		ClientAssertionVerifier.class, ClientAuthenticator.class, IssuerMetadataCustomizer.class })
public final class IssuerAutoConfiguration {

	private final IssuerProperties properties;

	private final IssuerSettings settings;

	private final List<ListedClient> listed;

	private final Site site;

	IssuerAutoConfiguration(IssuerProperties properties, StoreMode mode, Site site) {
		mode.requireStore("auth.issuer.enabled");
		this.properties = properties;
		this.settings = properties.settings();
		this.listed = properties.listedClients();
		this.site = site;
	}

	@Bean
	static StartupCheck authStarterClientSecretCheck(IssuerProperties properties, Deployment deployment) {
		return () -> deployment.isProduction() ? properties.shortSecrets() : List.of();
	}

	@Bean
	IssuerSettings authStarterIssuerSettings() {
		return this.settings;
	}

	@Bean
	ClientRegistry authStarterClientRegistry(List<ClientResolver> resolvers, List<DynamicClientSource> dynamicSources,
			TokenGenerators generators) {
		return new ClientRegistry(this.listed, resolvers, dynamicSources,
				(client) -> generators.supports(Grant.forClient(client)));
	}

	@Bean
	ClientDisplayNames authStarterClientDisplayNames(ClientRegistry clients) {
		return (clientId) -> clients.findListed(clientId).map(Client::name).orElse(clientId);
	}

	@Bean
	RedirectUriValidator authStarterRedirectUriValidator(AllowedOrigins origins, ObjectProvider<Routes> routes,
			ObjectProvider<ClientPolicy> policy, Deployment deployment) {
		RedirectUriValidator validator = new RedirectUriValidator(this.site, origins,
				SingletonSupplier.of(() -> routes.stream().toList()),
				policy.getIfAvailable(() -> ClientRequest::allowedByDefault),
				Objects.requireNonNullElse(this.properties.allowUnregisteredClients(), !deployment.isDeployed()));
		this.listed.forEach(validator::requireSecure);
		return validator;
	}

	@Bean
	ClientFlowHandler authStarterClientFlowHandler(ClientTokenService tokens, RefreshTokenCodec refreshTokens,
			List<ClientFlowDecorator> decorators) {
		ClientFlowHandler handler = new RedirectingClientFlowHandler(tokens, refreshTokens, this.site);
		for (int i = decorators.size() - 1; i >= 0; i--) {
			handler = decorators.get(i).decorate(handler);
		}
		return handler;
	}

	/** Precedes the sign-in routes, which also map {@code /authorize} at the root. */
	@Bean
	@Order(0)
	Routes authStarterIssuerRoutes(ClientRegistry clients, FlowPreconditions preconditions, ScopeResolver scopes,
			RedirectUriValidator redirectUris, List<AuthorizationProcessor> processors, ProviderChooser chooser) {
		List<AuthorizationProcessor> all = new ArrayList<>(processors);
		all.add(new ChooserAuthorizationProcessor(chooser));
		return new Routes(this.site, new AuthorizationController(this.site, clients, preconditions,
				new AuthorizationRequestValidator(scopes, this.settings), all, redirectUris));
	}

	@Bean
	@Order(0)
	Routes authStarterTokenRoutes(List<TokenGrantHandler> grants, TokenGenerators generators,
			TokenCustomizers customizers, SessionRepository sessions, AuthEvents events) {
		this.properties.requireKnownGrants(grants);
		return new Routes(this.site, new TokenController(grants, events),
				new UserInfoController(generators, customizers, sessions));
	}

	@Bean
	@Order(0)
	Routes authStarterTokenManagementRoutes(ClientAuthenticator authenticator, TokenGenerators generators,
			RefreshTokenCodec refreshTokens, SessionRepository sessions, SessionRevoker revoker, AuthClock clock) {
		return new Routes(this.site,
				new TokenRevocationController(authenticator, generators, refreshTokens, sessions, revoker),
				new TokenIntrospectionController(authenticator, generators, refreshTokens, sessions, clock.get()));
	}

	@Bean
	@Order(0)
	Routes authStarterDiscoveryRoutes(LocalKeys keys, List<ProviderMetadataCustomizer> customizers) {
		return new Routes(this.site, DiscoveryController.rootPaths(this.site),
				new DiscoveryController(this.site, keys, customizers));
	}

}
