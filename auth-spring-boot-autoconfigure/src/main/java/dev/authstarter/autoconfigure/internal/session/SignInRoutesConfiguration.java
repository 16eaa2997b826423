package dev.authstarter.autoconfigure.internal.session;

import java.util.Optional;
import java.util.Set;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnOwnSessions;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.internal.Providers;
import dev.authstarter.signin.internal.completion.SignInCompletion;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.step.Chooser;
import dev.authstarter.signin.internal.step.FlowEngine;
import dev.authstarter.signin.internal.step.LinkingRule;
import dev.authstarter.signin.internal.step.ProviderSteps;
import dev.authstarter.signin.internal.step.Shortcut;
import dev.authstarter.web.AccountMethods;
import dev.authstarter.web.internal.reauthentication.OfferedMethods;
import dev.authstarter.web.internal.reauthentication.ReauthenticationPage;
import dev.authstarter.web.internal.reauthentication.RecentSignInRule;
import dev.authstarter.web.internal.reauthentication.SessionAccounts;
import dev.authstarter.web.internal.route.ChooserController;
import dev.authstarter.web.internal.route.FlowGate;
import dev.authstarter.web.internal.route.ProviderController;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUps;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;

/** The routes on which people sign in. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnOwnSessions.class)
public final class SignInRoutesConfiguration {

	@Bean
	ReauthenticationPage authStarterReauthenticationPage(FlowCookies cookies, Providers providers, SessionRows rows,
			SessionCodec codec, Chooser chooser, RedirectTargets redirects, Site site,
			ObjectProvider<AccountMethods> methods) {
		AccountMethods application = (subject) -> methods.getIfAvailable(() -> (any) -> Set.of()).providersOf(subject);
		return new ReauthenticationPage(cookies, new SessionAccounts(rows, codec),
				new OfferedMethods(providers, rows, application), chooser, redirects, site);
	}

	@Bean
	RecentSignInRule authStarterRecentSignInRule(AuthProperties properties, SessionRows rows, SessionCodec codec,
			StepUps stepUps) {
		return new RecentSignInRule(Settings.atLeastASecond(properties.account().maxAge(), "auth.account.max-age"),
				rows, codec, stepUps);
	}

	@Bean
	Routes authStarterSignInRoutes(Site site, Providers providers, Chooser chooser, FlowEngine engine,
			SignInCompletion completion, FlowGate gate, SessionResolver sessions, RedirectTargets redirects,
			LinkingRule linking, ObjectProvider<Shortcut> shortcut, ReauthenticationPage reauthentication) {
		ProviderSteps steps = new ProviderSteps(engine, providers, completion, redirects, linking);
		return new Routes(site,
				new ChooserController(chooser, gate, sessions, redirects,
						shortcut.getIfAvailable(() -> (visit) -> Optional.empty()), reauthentication),
				new ProviderController(site, providers, steps, gate, sessions));
	}

}
