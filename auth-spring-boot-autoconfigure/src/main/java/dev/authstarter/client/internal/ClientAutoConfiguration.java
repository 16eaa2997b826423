package dev.authstarter.client.internal;

import java.time.Clock;
import java.util.Objects;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.settings.ProviderProperties;
import dev.authstarter.autoconfigure.internal.settings.SessionProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.autoconfigure.internal.web.WebConfiguration;
import dev.authstarter.client.ClientSignInHandler;
import dev.authstarter.client.IssuerClient;
import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.resource.internal.OnResourcesCondition;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.check.ResourceTokenVerifier;
import dev.authstarter.session.internal.verification.RevocationCheck;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.security.SessionResolver;
import org.apache.commons.logging.LogFactory;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.StringUtils;

/** The client role: sessions that an issuer elsewhere has made. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
public final class ClientAutoConfiguration {

	ClientAutoConfiguration(AuthProperties properties) {
		if (!StringUtils.hasText(properties.client().issuer())) {
			properties.client().checkUnused();
		}
	}

	@ConditionProperties("auth.client.issuer")
	static final class OnClient implements Condition {

		@Override
		public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
			return !new OnLocalSessionsCondition().matches(context, metadata);
		}

	}

	@Configuration(proxyBeanMethods = false)
	@Conditional(OnClient.class)
	static final class ClientConfiguration {

		private final ClientSettings settings;

		private final IssuerHttp http;

		private final RemoteRevocationCheck remoteRevocationCheck;

		private final RemoteIssuerKeys keys;

		private final AuthorizationRequestCookies pending;

		private final Site site;

		private final Clock clock;

		ClientConfiguration(AuthProperties properties, Site site, AuthClock clock) {
			Settings.require(
					!properties.issuer().enabled()
							&& properties.providers().values().stream().noneMatch(ProviderProperties::enabled),
					"auth.client.issuer is set beside auth.providers or auth.issuer.enabled, but a client signs nobody in itself.",
					"Keep the providers at the issuer, or remove auth.client.issuer.");
			this.settings = properties.client().settings(properties.audiences());
			this.http = new IssuerHttp(this.settings.issuer(), clock.get());
			this.keys = new RemoteIssuerKeys(this.http, clock.get());
			this.remoteRevocationCheck = new RemoteRevocationCheck(this.http, this.settings.recheck(), clock.get());
			this.pending = new AuthorizationRequestCookies(site, this.settings, clock.get());
			this.site = site;
			this.clock = clock.get();
		}

		@Bean
		SessionVerifier authStarterSessionVerifier(SessionCodec codec) {
			return new SessionVerifier(this.keys, this.settings::issuer, this.settings.audiences(),
					RevocationCheck.NONE, this.remoteRevocationCheck::isActive, codec, this.clock);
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
			return ClientCallbackHandler.ACCEPT;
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
			return new ClientCookieSessions(this.settings, cookies, this.pending, issuer(verifier), verifier,
					this.clock);
		}

		@Bean
		Routes authStarterClientRoutes(SessionVerifier verifier, TokenCookies cookies, ClientCookieSessions sessions,
				RedirectTargets redirects, ClientSignInHandler handler, FlowPreconditions preconditions,
				SessionResolver resolver) {
			DefaultIssuerClient issuer = issuer(verifier);
			ClientCallbackHandler callback = new ClientCallbackHandler(this.settings, this.site, this.pending, issuer,
					cookies, sessions, redirects, handler);
			return new Routes(this.site,
					(this.settings.clientId() == null) ? new BearerOnlyController() : new ClientSignInController(issuer,
							this.pending, cookies.signOut(), callback, preconditions, resolver, redirects));
		}

		/** Before the sign-out that every role has. */
		@Bean
		@Order(Ordered.HIGHEST_PRECEDENCE)
		@ConditionalOnBooleanProperty("auth.client.single-sign-out")
		Routes authStarterSingleSignOutRoutes(AuthProperties properties, Environment environment, TokenCookies cookies,
				ClientCookieSessions sessions, RedirectTargets redirects) {
			boolean homeIsPublic = WebConfiguration.homeIsPublic(properties, environment);
			return new Routes(this.site, new SingleSignOutController(this.settings, this.http, cookies, sessions,
					redirects, () -> homeIsPublic ? this.site.url("/") : this.site.route("/logout"), this.clock));
		}

		@Bean
		@Conditional(OnResourcesCondition.class)
		ResourceTokenVerifier authStarterResourceTokenVerifier(AuthProperties properties, SessionVerifier verifier) {
			if (this.settings.clientSecret() == null) {
				LogFactory.getLog(getClass())
					.warn("Without auth.client.client-secret, no third party's token is accepted at auth.resources");
			}
			return new IntrospectingSessions(this.settings, this.http, verifier,
					Objects.requireNonNullElse(properties.client().recheck(), properties.session().recheck()),
					this.clock);
		}

		private DefaultIssuerClient issuer(SessionVerifier verifier) {
			return new DefaultIssuerClient(this.settings, this.http, verifier, this.remoteRevocationCheck, this.clock);
		}

	}

}
