package dev.authstarter.autoconfigure.internal.session;

import java.time.Clock;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnOwnSessions;
import dev.authstarter.autoconfigure.internal.web.WebConfiguration;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.issuer.internal.authorize.SingleSignOn;
import dev.authstarter.issuer.internal.client.Clients;
import dev.authstarter.issuer.internal.sso.EndSessionController;
import dev.authstarter.issuer.internal.sso.LogoutNotices;
import dev.authstarter.issuer.internal.sso.OnePersonPerBrowser;
import dev.authstarter.issuer.internal.sso.RememberedSignIns;
import dev.authstarter.issuer.internal.sso.SignInCookie;
import dev.authstarter.issuer.internal.sso.SingleSignOut;
import dev.authstarter.issuer.internal.sso.UiLocales;
import dev.authstarter.issuer.internal.token.IdTokenHints;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.check.SessionVerifier;
import dev.authstarter.session.internal.cookie.OwnCookieSessions;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.session.internal.row.SessionSourceCustomizer;
import dev.authstarter.signin.internal.completion.Admissions;
import dev.authstarter.signin.internal.completion.SignInMemory;
import dev.authstarter.signin.internal.step.Chooser;
import dev.authstarter.signin.internal.step.RecallSteps;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.Keys;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.route.FlowGate;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.signout.PendingSignInCanceller;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.function.SingletonSupplier;

/** Signing in once for all of the issuer's listed clients, and out once. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnOwnSessions.class)
@ConditionalOnBooleanProperty({ "auth.issuer.enabled", "auth.issuer.single-sign-on" })
public final class SingleSignOnConfiguration {

	private final Site site;

	private final Clock clock;

	SingleSignOnConfiguration(Site site, AuthClock clock) {
		this.site = site;
		this.clock = clock.get();
	}

	@Bean
	SignInCookie authStarterSignInCookie(Sealer sealer) {
		return new SignInCookie(this.site, sealer);
	}

	@Bean
	RememberedSignIns authStarterRememberedSignIns(AuthProperties properties, AuthStore store, SignInCookie cookie) {
		return new RememberedSignIns(store, cookie, properties.issuer().ttl().singleSignOn(), this.clock);
	}

	@Bean
	SessionSourceCustomizer authStarterPersonOfSession() {
		return OnePersonPerBrowser.notingThePerson();
	}

	/** Never lazy, since it must see each sign-in. */
	@Bean
	@Lazy(false)
	SignInMemory authStarterSignInMemory(RememberedSignIns signIns, SessionRows rows, OwnCookieSessions sessions,
			SessionCodec codec, ObjectProvider<PendingSignInCanceller> unfinished, Admissions admissions) {
		SignInMemory memory = new OnePersonPerBrowser(signIns, rows, sessions, codec,
				SingletonSupplier.of(unfinished::getObject));
		admissions.rememberIn(memory);
		return memory;
	}

	@Bean
	LogoutNotices authStarterLogoutNotices(Clients clients, Keys keys) {
		return new LogoutNotices(clients, keys, this.site, this.clock);
	}

	@Bean
	UiLocales authStarterUiLocales(WebConfiguration.Look look) {
		return new UiLocales(look.texts());
	}

	@Bean
	SingleSignOn authStarterSingleSignOn(RememberedSignIns signIns, SignInCookie cookie, RecallSteps steps,
			Chooser chooser, UiLocales locales, SessionVerifier verifier, Keys keys) {
		return new SingleSignOn(signIns, cookie, steps, chooser, locales, new IdTokenHints(verifier, keys, this.site),
				this.site, this.clock);
	}

	/** Never lazy, since it must see each revocation. */
	@Bean
	@Lazy(false)
	SingleSignOut authStarterSingleSignOut(RememberedSignIns signIns, SignInCookie cookie, SessionRows rows,
			LogoutNotices notices, CrossSiteCheck crossSite, OwnCookieSessions sessions) {
		SingleSignOut signOut = new SingleSignOut(signIns, cookie, rows, notices::send, crossSite);
		signOut.follow(sessions);
		return signOut;
	}

	@Bean
	Routes authStarterSingleSignOnRoutes(SingleSignOn signOn, SingleSignOut signOut, SignInCookie cookie,
			OwnCookieSessions sessions, PendingSignInCanceller unfinished, Clients clients, FlowGate gate,
			UiLocales locales, SessionVerifier verifier, Keys keys) {
		return new Routes(this.site, signOn, new EndSessionController(signOut, cookie, sessions, unfinished, clients,
				gate, locales, new IdTokenHints(verifier, keys, this.site), this.site));
	}

}
