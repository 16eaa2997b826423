package dev.authstarter.issuer.sso.internal;

import java.net.URI;
import java.time.Duration;
import java.util.List;

import com.nimbusds.openid.connect.sdk.Prompt;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.internal.AuthorizationProcessor;
import dev.authstarter.issuer.internal.ClientRegistry;
import dev.authstarter.issuer.internal.IdTokenHintReader;
import dev.authstarter.issuer.internal.IssuerAutoConfiguration;
import dev.authstarter.issuer.internal.IssuerProperties;
import dev.authstarter.issuer.internal.ProviderMetadataCustomizer;
import dev.authstarter.issuer.internal.UiLocalesResolver;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.internal.handler.PreviousAuthenticationHandler;
import dev.authstarter.signin.internal.handler.ProviderChooser;
import dev.authstarter.signin.internal.handler.SilentSignIn;
import dev.authstarter.store.AuthStore;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;

/**
 * Configures single sign-on and single logout. The beans that end SSO sessions exist even
 * while the feature is off. Otherwise a stored SSO session would survive a sign-out or a
 * password reset, and work again once the feature is back on.
 */
@AutoConfiguration(after = IssuerAutoConfiguration.class)
@ConditionalOnBean(SessionRevoker.class)
@Import({ SsoCookie.class, SingleLogoutHandler.class })
public final class SingleSignOnAutoConfiguration {

	@Bean
	SsoSessionRepository authStarterSsoSessionRepository(AuthStore store, SsoCookie cookie, Environment environment,
			AuthClock clock) {
		Duration ttl = Settings.bind(environment, "auth.issuer.ttl", IssuerProperties.Ttl.class).singleSignOn();
		return new SsoSessionRepository(store, cookie, ttl, clock.get());
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnBooleanProperty({ "auth.issuer.enabled", "auth.issuer.single-sign-on" })
	@Import({ SsoSessionManager.class, UserSwitchHandler.class, EndSessionService.class, BackChannelLogoutSender.class,
			UiLocalesResolver.class })
	static class EnabledConfiguration {

		/** Not a bean, or Spring MVC would also map it in the application. */
		private final SsoSignInController signIn;

		EnabledConfiguration(SsoSessionRepository ssoSessions, PreviousAuthenticationHandler handler, Site site,
				AuthClock clock) {
			this.signIn = new SsoSignInController(ssoSessions, handler, site, clock.get());
		}

		@Bean
		SilentSignIn authStarterSsoSignIn() {
			return this.signIn::signInToApplication;
		}

		@Bean
		AuthorizationProcessor authStarterSsoAuthorizationProcessor(SsoCookie cookie, ProviderChooser chooser,
				UiLocalesResolver locales, IdTokenHintReader hints) {
			return new SsoAuthorizationProcessor(this.signIn, cookie, chooser, locales, hints);
		}

		@Bean
		Routes authStarterSingleSignOnRoutes(EndSessionService endSession, SsoCookie cookie, ClientRegistry clients,
				FlowPreconditions preconditions, Site site) {
			return new Routes(site, this.signIn,
					new EndSessionController(endSession, cookie, clients, preconditions, site));
		}

		@Bean
		ProviderMetadataCustomizer authStarterSingleSignOnMetadata(Site site) {
			return (metadata) -> {
				metadata.setEndSessionEndpointURI(URI.create(site.route(EndSessionController.PATH)));
				metadata.setSupportsBackChannelLogout(true);
				metadata.setSupportsBackChannelLogoutSession(true);
				metadata.setPromptTypes(
						List.of(Prompt.Type.NONE, Prompt.Type.LOGIN, Prompt.Type.CONSENT, Prompt.Type.SELECT_ACCOUNT));
			};
		}

	}

}
