package dev.authstarter.autoconfigure;

import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.autoconfigure.internal.production.Deployment;
import dev.authstarter.autoconfigure.internal.production.StartupCheck;
import dev.authstarter.autoconfigure.internal.session.SingleSignOnConfiguration;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.IssuerProperties;
import dev.authstarter.autoconfigure.internal.settings.OnOwnSessions;
import dev.authstarter.autoconfigure.internal.thirdparty.ClientSecretCheck;
import dev.authstarter.autoconfigure.internal.thirdparty.DeviceConfiguration;
import dev.authstarter.autoconfigure.internal.thirdparty.ThirdPartyConfiguration;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.AllowedOrigins;
import dev.authstarter.issuer.ClientPolicy;
import dev.authstarter.issuer.ClientRequest;
import dev.authstarter.issuer.ClientResolver;
import dev.authstarter.issuer.ListedClient;
import dev.authstarter.issuer.internal.IssuerSettings;
import dev.authstarter.issuer.internal.authorize.AuthorizationAnswers;
import dev.authstarter.issuer.internal.authorize.AuthorizeController;
import dev.authstarter.issuer.internal.authorize.SingleSignOn;
import dev.authstarter.issuer.internal.authorize.ThirdPartySignIn;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.ClientAssertions;
import dev.authstarter.issuer.internal.client.ClientAuthentication;
import dev.authstarter.issuer.internal.client.Clients;
import dev.authstarter.issuer.internal.client.Leases;
import dev.authstarter.issuer.internal.client.OwnersUris;
import dev.authstarter.issuer.internal.client.ResourceRules;
import dev.authstarter.issuer.internal.grant.CodeGrant;
import dev.authstarter.issuer.internal.grant.CredentialsGrant;
import dev.authstarter.issuer.internal.grant.FirstPayOut;
import dev.authstarter.issuer.internal.grant.MachineIdentities;
import dev.authstarter.issuer.internal.grant.RefreshGrant;
import dev.authstarter.issuer.internal.grant.TokenGrant;
import dev.authstarter.issuer.internal.route.MetadataController;
import dev.authstarter.issuer.internal.route.ThirdPartyMetadata;
import dev.authstarter.issuer.internal.route.TokenController;
import dev.authstarter.issuer.internal.route.TokenInfoController;
import dev.authstarter.issuer.internal.route.UserInfoController;
import dev.authstarter.issuer.internal.token.Aliases;
import dev.authstarter.issuer.internal.token.ClientTokens;
import dev.authstarter.issuer.internal.token.ThirdPartyTokens;
import dev.authstarter.issuer.internal.token.Tickets;
import dev.authstarter.session.internal.check.SessionVerifier;
import dev.authstarter.session.internal.row.RecordRefresh;
import dev.authstarter.session.internal.row.SessionIssuer;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.internal.Providers;
import dev.authstarter.signin.internal.completion.IdentityRules;
import dev.authstarter.signin.internal.completion.SignInCompletion;
import dev.authstarter.signin.internal.limit.Limits;
import dev.authstarter.signin.internal.step.Chooser;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.Keys;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.clients.ClientDisplayNames;
import dev.authstarter.web.internal.resource.ProtectedResources;
import dev.authstarter.web.internal.route.FlowGate;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.Order;
import org.springframework.util.function.SingletonSupplier;

/** The issuer role. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnOwnSessions.class)
@ConditionalOnBooleanProperty("auth.issuer.enabled")
@Import({ SingleSignOnConfiguration.class, ThirdPartyConfiguration.class, DeviceConfiguration.class })
public final class AuthIssuerAutoConfiguration {

	private final AuthProperties properties;

	private final IssuerSettings settings;

	private final List<ListedClient> listed;

	private final Site site;

	private final Clock clock;

	AuthIssuerAutoConfiguration(AuthProperties properties, StoreMode mode, Site site, AuthClock clock) {
		mode.requireStore("auth.issuer.enabled");
		this.properties = properties;
		this.settings = properties.issuer().settings(properties.hasFactors());
		this.listed = properties.issuer().listedClients();
		this.site = site;
		this.clock = clock.get();
	}

	@Bean
	Clients authStarterClients(ObjectProvider<ClientResolver> resolvers, ObjectProvider<ClientPolicy> policy,
			AllowedOrigins origins, ObjectProvider<Routes> routes, ObjectProvider<Clients.ThirdParties> thirdParties,
			Deployment deployment) {
		return new Clients(this.listed, resolvers.orderedStream().toList(),
				policy.getIfAvailable(() -> ClientRequest::allowedByDefault),
				new OwnersUris(this.site, origins, SingletonSupplier.of(() -> routes.stream().toList())), Objects
					.requireNonNullElse(this.properties.issuer().allowUnregisteredClients(), !deployment.isDeployed()),
				thirdParties.getIfAvailable());
	}

	@Bean
	static StartupCheck authStarterClientSecretCheck(AuthProperties properties, Deployment deployment) {
		return new ClientSecretCheck(properties.issuer(), deployment);
	}

	@Bean
	ClientDisplayNames authStarterClientDisplayNames(Clients clients) {
		return (clientId) -> clients.listed(clientId).map(Client::name).orElse(clientId);
	}

	@Bean
	ClientAuthentication authStarterClientAuthentication(Clients clients, Limits limits, AuthStore store,
			Deployment deployment) {
		return new ClientAuthentication(clients, limits, new ClientAssertions(store, this.site, this.clock),
				deployment.isProduction());
	}

	@Bean
	Tickets authStarterTickets(Sealer sealer) {
		return new Tickets(sealer);
	}

	@Bean
	ClientTokens authStarterClientTokens(SessionIssuer issuer, Optional<ThirdPartyTokens> thirdParties, Sealer sealer,
			Keys keys) {
		return new ClientTokens(issuer, thirdParties.orElse(null), new Aliases(sealer), keys, this.site, this.settings,
				this.clock);
	}

	@Bean
	ResourceRules authStarterResourceRules(ObjectProvider<ProtectedResources> resources) {
		return new ResourceRules(resources.getIfAvailable(() -> ProtectedResources.NONE));
	}

	@Bean
	FirstPayOut authStarterFirstPayOut(Tickets tickets, ClientTokens tokens, SessionRows rows, ResourceRules resources,
			List<Leases> leases) {
		return new FirstPayOut(tickets, tokens, rows, resources, Leases.all(leases));
	}

	@Bean
	AuthorizationAnswers authStarterAuthorizationAnswers(ClientTokens tokens, Tickets tickets) {
		return new AuthorizationAnswers(tokens, tickets, this.site);
	}

	@Bean
	CodeGrant authStarterCodeGrant(ClientAuthentication authentication, Tickets tickets, FirstPayOut payOut,
			SessionRows rows) {
		return new CodeGrant(authentication, tickets, payOut, rows, this.clock);
	}

	@Bean
	RefreshGrant authStarterRefreshGrant(ClientAuthentication authentication, Tickets tickets, ClientTokens tokens,
			SessionRows rows, RecordRefresh records, ResourceRules resources, List<Leases> leases) {
		return new RefreshGrant(authentication, tickets, tokens, rows, records, resources, Leases.all(leases),
				this.settings, this.clock);
	}

	@Bean
	MachineIdentities authStarterMachineIdentities(ClientAuthentication authentication, Clients clients,
			Providers providers, Limits limits) {
		return new MachineIdentities(authentication, clients, providers,
				new IdentityRules(providers, this.properties.allowedEmails()), limits);
	}

	@Bean
	CredentialsGrant authStarterCredentialsGrant(MachineIdentities machines, SignInCompletion completion,
			ClientTokens tokens, ResourceRules resources) {
		return new CredentialsGrant(machines, completion, tokens, resources);
	}

	/**
	 * Before the sign-in routes, with which it shares {@code /authorize} when the base
	 * path is the root.
	 */
	@Bean
	@Order(0)
	Routes authStarterIssuerRoutes(Clients clients, Chooser chooser, FlowGate gate, AuthorizationAnswers answers,
			ResourceRules resources, ObjectProvider<ThirdPartySignIn> thirdParties,
			ObjectProvider<SingleSignOn> singleSignOn) {
		return new Routes(this.site, new AuthorizeController(this.site, clients, chooser, gate, answers, this.settings,
				resources, thirdParties.getIfAvailable(), singleSignOn.getIfAvailable()));
	}

	@Bean
	@Order(0)
	Routes authStarterTokenRoutes(List<TokenGrant> grants, ClientAuthentication authentication, Clients clients,
			SessionVerifier verifier, Optional<ThirdPartyTokens> thirdParties, Sealer sealer, Tickets tickets,
			SessionRows rows, Keys keys) {
		IssuerProperties issuer = this.properties.issuer();
		ThirdPartyMetadata announced = new ThirdPartyMetadata(
				issuer.thirdParties().contains(IssuerProperties.ThirdParty.METADATA_DOCUMENT),
				issuer.thirdParties().contains(IssuerProperties.ThirdParty.REGISTRATION), issuer.hasDevices(),
				!issuer.thirdParties().isEmpty() || this.listed.stream().anyMatch(ListedClient::needsConsent)
						|| !this.properties.resources().isEmpty(),
				this.properties.resources()
					.values()
					.stream()
					.flatMap((resource) -> resource.scopes().stream())
					.toList());
		return new Routes(this.site, MetadataController.places(this.site), new TokenController(grants),
				new UserInfoController(clients, verifier, thirdParties, rows), new TokenInfoController(authentication,
						verifier, thirdParties, new Aliases(sealer), tickets, rows, this.clock),
				new MetadataController(this.site, keys, this.settings, this.listed, announced));
	}

}
