package dev.authstarter.client.internal;

import java.time.Clock;
import java.util.List;
import java.util.Objects;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.check.StartupProblem;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.SessionProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.autoconfigure.internal.web.WebConfiguration;
import dev.authstarter.client.ClientSignInHandler;
import dev.authstarter.client.ClientSignInResult;
import dev.authstarter.client.IssuerClient;
import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.check.ResourceTokenVerifier;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.security.SessionResolver;
import org.apache.commons.logging.LogFactory;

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

	/** The default handler, which links no accounts. */
	private static final ClientSignInHandler ACCEPT_ALL = (signIn) -> ClientSignInResult.accept();

	ClientAutoConfiguration(ClientProperties client, Environment environment) {
		if (!Settings.isClient(environment)) {
			client.checkUnused();
			return;
		}
		boolean isIssuer = Settings.bind(environment, "auth.issuer.enabled", Bindable.of(Boolean.class)).orElse(false);
		Settings.require(!isIssuer && ProviderEntry.enabled(environment).isEmpty(),
				"auth.client.issuer is set beside auth.providers or auth.issuer.enabled, but a client signs nobody in itself.",
				"Keep the providers at the issuer, or remove auth.client.issuer.");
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

		private final ClientSettings settings;

		private final IssuerHttp http;

		private final RemoteRevocationCheck revocationCheck;

		private final RemoteIssuerMetadata metadata;

		private final AuthorizationRequestCookies authorizations;

		private final Site site;

		private final Clock clock;

		ClientConfiguration(ClientProperties client, AuthProperties properties, OutboundClientFactory clients,
				Site site, AuthClock clock) {
			this.site = site;
			this.clock = clock.get();
			this.settings = client.settings(properties.audiences());
			this.http = new IssuerHttp(this.settings.issuer(), clients);
			this.metadata = new RemoteIssuerMetadata(this.http, this.clock);
			this.revocationCheck = new RemoteRevocationCheck(this.http, this.settings.recheck(), this.clock);
			this.authorizations = new AuthorizationRequestCookies(site, this.settings, this.clock);
		}

		/** In a client the setting would seem to restrict sign-in, but do nothing. */
		@Bean
		static StartupCheck authStarterClientAllowedEmailsCheck(AuthProperties properties) {
			return () -> properties.allowedEmails().isEmpty() ? List.of()
					: List.of(StartupProblem.of("auth.allowed-emails has no effect beside auth.client.issuer.",
							"Set auth.allowed-emails at the issuer, or refuse people in a ClientSignInHandler."));
		}

		@Bean
		SessionVerifier authStarterSessionVerifier(SessionCodec codec) {
			return new SessionVerifier(new RemoteIssuerKeys(this.http, this.clock), this.settings::issuer,
					this.settings.audiences(), this.revocationCheck, codec, this.clock);
		}

		@Bean
		@ConditionalOnMissingBean
		Sessions authStarterSessions(SessionVerifier verifier) {
			return new VerifyOnlySessions(verifier);
		}

		@Bean
		@ConditionalOnMissingBean
		IssuerClient authStarterIssuerClient(SessionVerifier verifier) {
			return issuer(verifier);
		}

		@Bean
		@ConditionalOnMissingBean
		ClientSignInHandler authStarterClientSignInHandler() {
			return ACCEPT_ALL;
		}

		@Bean
		TokenCookies authStarterTokenCookies(AuthProperties properties) {
			SessionProperties.Cookie cookie = properties.session().cookie();
			String tag = "-" + this.settings.cookieTag();
			return new TokenCookies(cookie.spec(this.site, tag + "-access"), cookie.spec(this.site, tag + "-refresh"),
					new IdTokenHintCookie(this.site, this.settings),
					new SignedOutAtCookie(this.site, this.settings, this.clock));
		}

		@Bean
		ClientCookieSessions authStarterCookieSessions(TokenCookies cookies, SessionVerifier verifier) {
			return new ClientCookieSessions(this.settings, cookies, this.authorizations, issuer(verifier), verifier,
					this.clock);
		}

		@Bean
		ClientSignInCompletion authStarterClientSignInCompletion(SessionVerifier verifier, TokenCookies cookies,
				ClientCookieSessions sessions, RedirectTargets redirects, ClientSignInHandler handler) {
			return new ClientSignInCompletion(issuer(verifier), cookies, sessions, redirects, handler, this.clock);
		}

		@Bean
		AuthorizationRedirector authStarterAuthorizationRedirector(SessionVerifier verifier, TokenCookies cookies,
				ClientSignInHandler handler) {
			return new AuthorizationRedirector(this.site, issuer(verifier), this.authorizations, cookies.signedOutAt(),
					!ACCEPT_ALL.equals(handler));
		}

		@Bean
		Routes authStarterClientRoutes(AuthorizationRedirector redirector, ClientSignInCompletion completion,
				ClientCookieSessions sessions, RedirectTargets redirects, FlowPreconditions preconditions,
				SessionResolver resolver) {
			if (this.settings.clientId() == null) {
				return new Routes(this.site, new BearerOnlyController());
			}
			return new Routes(this.site,
					new ClientSignInController(redirector, this.authorizations, preconditions, resolver, redirects),
					new ClientCallbackController(this.site, this.authorizations, this.metadata, completion, sessions,
							redirects));
		}

		/** Takes precedence over the core's sign-out route. */
		@Bean
		@Order(Ordered.HIGHEST_PRECEDENCE)
		@ConditionalOnBooleanProperty("auth.client.single-sign-out")
		Routes authStarterSingleSignOutRoutes(AuthProperties properties, Environment environment, TokenCookies cookies,
				ClientCookieSessions sessions, RedirectTargets redirects) {
			boolean homeIsPublic = WebConfiguration.homeIsPublic(properties, environment);
			return new Routes(this.site, new SingleSignOutController(this.settings, this.metadata, cookies.hint(),
					sessions, redirects, () -> homeIsPublic ? this.site.url("/") : this.site.route("/logout")));
		}

		/** Lazy, so that it warns only if there are protected resources that use it. */
		@Bean
		@Lazy
		ResourceTokenVerifier authStarterResourceTokenVerifier(ClientProperties client, AuthProperties properties,
				SessionVerifier verifier) {
			if (this.settings.clientSecret() == null) {
				LogFactory.getLog(getClass())
					.warn("Without auth.client.client-secret, no third party's token is accepted at auth.resources");
			}
			return new IntrospectingSessions(this.settings, this.http, verifier,
					Objects.requireNonNullElse(client.recheck(), properties.session().recheck()), this.clock);
		}

		private DefaultIssuerClient issuer(SessionVerifier verifier) {
			return new DefaultIssuerClient(this.settings, this.http, verifier, this.revocationCheck, this.clock);
		}

	}

}
