package dev.authstarter.issuer.sso.internal;

import java.time.Clock;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.web.WebConfiguration;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.issuer.internal.authorize.UiLocalesResolver;
import dev.authstarter.issuer.internal.client.ClientRegistry;
import dev.authstarter.issuer.internal.token.IdTokenHintReader;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionSourceCustomizer;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.signin.internal.completion.RememberedSignInHook;
import dev.authstarter.signin.internal.handler.PreviousAuthenticationHandler;
import dev.authstarter.signin.internal.handler.ProviderChooser;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.PendingSignInCanceller;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.function.SingletonSupplier;

/** Signing in once for all of the issuer's listed clients, and out once. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnLocalSessionsCondition.class)
@ConditionalOnBooleanProperty({ "auth.issuer.enabled", "auth.issuer.single-sign-on" })
public final class SingleSignOnAutoConfiguration {

	private final Site site;

	private final Clock clock;

	SingleSignOnAutoConfiguration(Site site, AuthClock clock) {
		this.site = site;
		this.clock = clock.get();
	}

	@Bean
	SsoCookie authStarterSsoCookie(Sealer sealer) {
		return new SsoCookie(this.site, sealer);
	}

	@Bean
	SsoSessionRepository authStarterSsoSessionRepository(AuthProperties properties, AuthStore store, SsoCookie cookie) {
		return new SsoSessionRepository(store, cookie, properties.issuer().ttl().singleSignOn(), this.clock);
	}

	@Bean
	SessionSourceCustomizer authStarterPersonOfSession() {
		return SsoSessionManager.identityDigestRecorder();
	}

	/** Never lazy, since it must see each sign-in. */
	@Bean
	@Lazy(false)
	RememberedSignInHook authStarterRememberedSignInHook(SsoSessionRepository signIns,
			SessionRepository sessionRepository, LocalCookieSessions cookieSessions, SessionCodec codec,
			ObjectProvider<PendingSignInCanceller> unfinished) {
		return new SsoSessionManager(signIns, sessionRepository, cookieSessions, codec,
				SingletonSupplier.of(unfinished::getObject));

	}

	@Bean
	BackChannelLogoutSender authStarterBackChannelLogoutSender(ClientRegistry clients, LocalKeys keys) {
		return new BackChannelLogoutSender(clients, keys, this.site, this.clock);
	}

	@Bean
	UiLocalesResolver authStarterUiLocalesResolver(WebConfiguration.Look look) {
		return new UiLocalesResolver(look.texts());
	}

	@Bean
	SsoAuthorizationProcessor authStarterSsoAuthorizationProcessor(SsoSessionRepository signIns, SsoCookie cookie,
			PreviousAuthenticationHandler previousAuthentications, ProviderChooser chooser, UiLocalesResolver locales,
			SessionVerifier verifier, LocalKeys keys) {
		return new SsoAuthorizationProcessor(signIns, cookie, previousAuthentications, chooser, locales,
				new IdTokenHintReader(verifier, keys, this.site), this.site, this.clock);
	}

	/** Never lazy, since it must see each revocation. */
	@Bean
	@Lazy(false)
	SingleLogoutHandler authStarterSingleLogoutHandler(SsoSessionRepository signIns, SsoCookie cookie,
			SessionRepository sessionRepository, BackChannelLogoutSender backChannelLogout, CrossSiteCheck crossSite,
			LocalCookieSessions cookieSessions) {
		SingleLogoutHandler signOut = new SingleLogoutHandler(signIns, cookie, sessionRepository,
				backChannelLogout::send, crossSite);
		signOut.follow(cookieSessions);
		return signOut;
	}

	@Bean
	Routes authStarterSingleSignOnRoutes(SsoAuthorizationProcessor signOn, SingleLogoutHandler signOut,
			SsoCookie cookie, LocalCookieSessions cookieSessions, PendingSignInCanceller unfinished,
			ClientRegistry clients, FlowPreconditions preconditions, UiLocalesResolver locales,
			SessionVerifier verifier, LocalKeys keys) {
		return new Routes(this.site, signOn, new EndSessionController(signOut, cookie, cookieSessions, unfinished,
				clients, preconditions, locales, new IdTokenHintReader(verifier, keys, this.site), this.site));
	}

}
