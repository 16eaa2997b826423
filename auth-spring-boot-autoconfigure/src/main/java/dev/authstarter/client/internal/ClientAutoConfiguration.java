package dev.authstarter.client.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.check.StartupProblem;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.autoconfigure.internal.web.IsolatingEventListenerFactory;
import dev.authstarter.autoconfigure.internal.web.WebConfiguration;
import dev.authstarter.client.ClientSignInHandler;
import dev.authstarter.client.IssuerClient;
import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionListener;
import dev.authstarter.session.internal.SessionListeners;
import dev.authstarter.session.internal.verification.ResourceTokenVerifier;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.signin.SignInPolicy;
import dev.authstarter.signin.SignInStep;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.security.SessionResolver;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** The client role, in which an issuer elsewhere signs users in. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@AuthFeature(properties = ClientProperties.class)
public final class ClientAutoConfiguration {

	ClientAutoConfiguration(ClientProperties client, Environment environment) {
		if (!Settings.isClient(environment)) {
			client.checkUnused();
			return;
		}
		boolean isIssuer = Settings.bind(environment, "auth.issuer.enabled", Bindable.of(Boolean.class)).orElse(false);
		Settings.require(!isIssuer && ProviderEntry.enabled(environment).isEmpty(),
				"auth.client.issuer cannot be combined with auth.providers or auth.issuer.enabled, because a client delegates sign-in to the authorization server.",
				"Move those settings to the authorization server, or remove auth.client.issuer.");
	}

	@ConditionProperties("auth.client.issuer")
	static final class OnClientCondition implements Condition {

		@Override
		public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
			return Settings.isClient(context.getEnvironment());
		}

	}

	@Configuration(proxyBeanMethods = false)
	@Conditional(OnClientCondition.class)
	static final class ClientConfiguration {

		private final ClientProperties settings;

		private final IssuerHttp http;

		private final RemoteIssuerMetadata metadata;

		private final SessionVerifier verifier;

		private final DefaultIssuerClient issuer;

		private final TokenCookies cookies;

		private final AuthorizationRequestCookies authorizations;

		ClientConfiguration(ClientProperties settings, AuthProperties properties, OutboundClientFactory clients,
				SessionCodec codec, Site site) {
			settings.validate();
			Clock clock = clients.clock();
			List<String> audiences = settings.acceptedAudiences(properties.audiences());
			Duration recheck = Objects.requireNonNullElse(settings.recheck(), Duration.ofSeconds(60));
			String issuerUrl = settings.issuerUrl();
			this.settings = settings;
			this.http = new IssuerHttp(issuerUrl, settings.clientId(), settings.clientSecret(), clients);
			this.metadata = new RemoteIssuerMetadata(this.http, clock);
			RemoteRevocationCheck revocation = new RemoteRevocationCheck(this.http,
					Settings.atLeastOneSecond(recheck, "auth.client.recheck"), clock);
			this.verifier = new SessionVerifier(this.metadata, () -> issuerUrl, audiences, revocation, codec, clock);
			this.issuer = new DefaultIssuerClient(settings, audiences, this.http, this.verifier, revocation, clock);
			this.cookies = new TokenCookies(settings, properties.session().cookie(), site);
			this.authorizations = new AuthorizationRequestCookies(site, settings, clock);
		}

		/** In a client the setting would seem to restrict sign-in, but do nothing. */
		@Bean
		static StartupCheck authStarterClientAllowedEmailsCheck(AuthProperties properties) {
			return () -> properties.allowedEmails().isEmpty() ? List.of() : List.of(StartupProblem.of(
					"auth.allowed-emails has no effect when auth.client.issuer is set.",
					"Set auth.allowed-emails on the authorization server, or reject users in a ClientSignInHandler."));
		}

		/** A client never runs these beans, so a ban list in one would fail open. */
		@Bean
		static StartupCheck authStarterClientSignInBeansCheck(ListableBeanFactory beans) {
			return () -> Stream.of(SignInPolicy.class, SignInStep.class)
				.flatMap((type) -> Stream.of(beans.getBeanNamesForType(type, true, false))
					.map((name) -> StartupProblem.of(
							"The %s bean '%s' has no effect when auth.client.issuer is set."
								.formatted(type.getSimpleName(), name),
							"Declare the bean on the authorization server, or use a ClientSignInHandler in this application.")))
				.toList();
		}

		@Bean
		SessionVerifier authStarterSessionVerifier() {
			return this.verifier;
		}

		@Bean
		@ConditionalOnMissingBean
		Sessions authStarterSessions() {
			return new VerifyOnlySessions(this.verifier);
		}

		@Bean
		@ConditionalOnMissingBean
		IssuerClient authStarterIssuerClient() {
			return this.issuer;
		}

		@Bean
		@ConditionalOnMissingBean
		ClientSignInHandler authStarterClientSignInHandler() {
			return ClientSignInCompletion.ACCEPT_ALL;
		}

		@Bean
		static IsolatingEventListenerFactory authStarterIsolatingEventListenerFactory() {
			return new IsolatingEventListenerFactory();
		}

		@Bean
		SessionListeners authStarterSessionListeners(ObjectProvider<SessionListener> listeners) {
			return new SessionListeners(listeners);
		}

		@Bean
		ClientCookieSessions authStarterCookieSessions(SessionListeners listeners, AuthClock clock) {
			return new ClientCookieSessions(this.settings, this.cookies, this.authorizations, this.issuer,
					this.verifier, listeners, clock.get());
		}

		@Bean
		Routes authStarterClientRoutes(ClientSignInHandler handler, ClientCookieSessions sessions,
				RedirectTargets redirects, SessionResolver resolver, SessionListeners listeners, Site site,
				AuthClock clock) {
			if (this.settings.clientId() == null) {
				return new Routes(site, new BearerOnlyController());
			}
			ClientCallbackController callback = new ClientCallbackController(site, this.authorizations, this.metadata,
					new ClientSignInCompletion(this.issuer, this.cookies, sessions, redirects, handler, clock.get()),
					sessions, redirects, listeners);
			return new Routes(site, callback, new ClientSignInController(this.issuer, callback, this.authorizations,
					new FlowPreconditions(site), resolver, redirects));
		}

		/** Takes precedence over the core's sign-out route. */
		@Bean
		@Order(Ordered.HIGHEST_PRECEDENCE)
		@ConditionalOnBooleanProperty("auth.client.single-sign-out")
		Routes authStarterSingleSignOutRoutes(AuthProperties properties, Environment environment, Site site,
				ClientCookieSessions sessions, RedirectTargets redirects) {
			boolean homeIsPublic = WebConfiguration.homeIsPublic(properties, environment);
			return new Routes(site, new SingleSignOutController(this.settings, this.metadata, this.cookies, sessions,
					redirects, () -> homeIsPublic ? site.url("/") : site.route("/logout")));
		}

		/** Lazy, so that it warns only if there are protected resources that use it. */
		@Bean
		@Lazy
		ResourceTokenVerifier authStarterResourceTokenVerifier(AuthProperties properties, AuthClock clock) {
			if (this.settings.clientSecret() == null) {
				LogFactory.getLog(getClass())
					.warn("auth.client.client-secret is not set, so auth.resources rejects the tokens of third-party clients. Token introspection needs the secret.");
				return (token, resource) -> Optional.empty();
			}
			return new IntrospectingSessions(this.http, this.verifier,
					Objects.requireNonNullElse(this.settings.recheck(), properties.session().recheck()), clock.get());
		}

	}

}
