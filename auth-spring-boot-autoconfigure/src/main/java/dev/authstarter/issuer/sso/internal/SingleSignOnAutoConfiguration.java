package dev.authstarter.issuer.sso.internal;

import java.net.URI;
import java.util.List;

import com.nimbusds.openid.connect.sdk.Prompt;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.issuer.internal.IssuerAutoConfiguration;
import dev.authstarter.issuer.internal.IssuerProperties;
import dev.authstarter.issuer.internal.authorize.AuthorizationProcessor;
import dev.authstarter.issuer.internal.authorize.UiLocalesResolver;
import dev.authstarter.issuer.internal.client.ClientRegistry;
import dev.authstarter.issuer.internal.endpoint.ProviderMetadataCustomizer;
import dev.authstarter.issuer.internal.token.IdTokenHintReader;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.internal.handler.PreviousAuthenticationHandler;
import dev.authstarter.signin.internal.handler.ProviderChooser;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.page.PageMessages;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.PendingSignInCanceller;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/**
 * Configures single sign-on and single logout. The beans that end SSO sessions exist even
 * while the feature is off. Otherwise a stored SSO session would survive a sign-out or a
 * password reset, and work again once the feature is back on.
 */
@AutoConfiguration(after = IssuerAutoConfiguration.class)
@ConditionalOnBean(SessionRevoker.class)
public final class SingleSignOnAutoConfiguration {

	@Bean
	SsoCookie authStarterSsoCookie(Site site, Sealer sealer) {
		return new SsoCookie(site, sealer);
	}

	@Bean
	SsoSessionRepository authStarterSsoSessionRepository(AuthStore store, SsoCookie cookie, Environment environment,
			AuthClock clock) {
		IssuerProperties issuer = Settings.bind(environment, "auth.issuer", IssuerProperties.class);
		return new SsoSessionRepository(store, cookie, issuer.ttl().singleSignOn(), clock.get());
	}

	@Bean
	SingleLogoutHandler authStarterSingleLogoutHandler(SsoSessionRepository ssoSessions, SsoCookie cookie,
			SessionRepository sessions, SessionRevoker revoker, CrossSiteCheck crossSite) {
		return new SingleLogoutHandler(ssoSessions, cookie, sessions, revoker, crossSite);
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnBooleanProperty({ "auth.issuer.enabled", "auth.issuer.single-sign-on" })
	static class EnabledConfiguration {

		private final SsoSessionRepository ssoSessions;

		private final SsoCookie cookie;

		private final Site site;

		EnabledConfiguration(SsoSessionRepository ssoSessions, SsoCookie cookie, Site site) {
			this.ssoSessions = ssoSessions;
			this.cookie = cookie;
			this.site = site;
		}

		@Bean
		SsoSessionManager authStarterSsoSessionManager(SessionRepository sessions, SessionRevoker revoker,
				LocalCookieSessions cookieSessions, SessionCodec codec,
				ObjectProvider<PendingSignInCanceller> canceller) {
			return new SsoSessionManager(this.ssoSessions, this.cookie, sessions,
					new UserSwitchHandler(this.ssoSessions, sessions, revoker, cookieSessions, codec, canceller));
		}

		@Bean
		BackChannelLogoutSender authStarterBackChannelLogoutSender(OutboundClientFactory http, ClientRegistry clients,
				LocalKeys keys, AuthClock clock) {
			return new BackChannelLogoutSender(http, clients, keys, this.site, clock.get());
		}

		@Bean
		UiLocalesResolver authStarterUiLocalesResolver(PageMessages messages) {
			return new UiLocalesResolver(messages);
		}

		@Bean
		SsoSignInController authStarterSsoSignIn(PreviousAuthenticationHandler handler, AuthClock clock) {
			return new SsoSignInController(this.ssoSessions, handler, this.site, clock.get());
		}

		@Bean
		AuthorizationProcessor authStarterSsoAuthorizationProcessor(SsoSignInController ssoSignIn,
				ProviderChooser chooser, UiLocalesResolver locales, IdTokenHintReader hints) {
			return new SsoAuthorizationProcessor(ssoSignIn, this.cookie, chooser, locales, hints);
		}

		@Bean
		EndSessionService authStarterEndSessionService(SingleLogoutHandler singleLogout,
				LocalCookieSessions cookieSessions, PendingSignInCanceller canceller, IdTokenHintReader hints) {
			return new EndSessionService(singleLogout, this.cookie, cookieSessions, canceller, hints);
		}

		@Bean
		Routes authStarterSingleSignOnRoutes(SsoSignInController ssoSignIn, EndSessionService endSession,
				ClientRegistry clients, FlowPreconditions preconditions, UiLocalesResolver locales) {
			return new Routes(this.site, ssoSignIn,
					new EndSessionController(endSession, this.cookie, clients, preconditions, locales, this.site));
		}

		@Bean
		ProviderMetadataCustomizer authStarterSingleSignOnMetadata() {
			return (metadata) -> {
				metadata.setEndSessionEndpointURI(URI.create(this.site.route(EndSessionController.PATH)));
				metadata.setSupportsBackChannelLogout(true);
				metadata.setSupportsBackChannelLogoutSession(true);
				metadata.setPromptTypes(
						List.of(Prompt.Type.NONE, Prompt.Type.LOGIN, Prompt.Type.CONSENT, Prompt.Type.SELECT_ACCOUNT));
			};
		}

	}

}
