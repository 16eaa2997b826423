package dev.authstarter.autoconfigure.internal.session;

import java.util.Optional;

import dev.authstarter.autoconfigure.internal.settings.OnOwnSessions;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.signin.internal.Providers;
import dev.authstarter.signin.internal.completion.SignInCompletion;
import dev.authstarter.signin.internal.step.Chooser;
import dev.authstarter.signin.internal.step.FlowEngine;
import dev.authstarter.signin.internal.step.LinkingRule;
import dev.authstarter.signin.internal.step.ProviderSteps;
import dev.authstarter.signin.internal.step.Shortcut;
import dev.authstarter.web.internal.route.ChooserController;
import dev.authstarter.web.internal.route.FlowGate;
import dev.authstarter.web.internal.route.ProviderController;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.security.SessionResolver;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;

/** The routes on which people sign in. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnOwnSessions.class)
public final class SignInRoutesConfiguration {

	@Bean
	Routes authStarterSignInRoutes(Site site, Providers providers, Chooser chooser, FlowEngine engine,
			SignInCompletion completion, FlowGate gate, SessionResolver sessions, RedirectTargets redirects,
			ObjectProvider<LinkingRule> linking, ObjectProvider<Shortcut> shortcut) {
		ProviderSteps steps = new ProviderSteps(engine, providers, completion, redirects,
				linking.getIfAvailable(() -> (session, visit) -> Optional.empty()));
		return new Routes(site,
				new ChooserController(chooser, gate, sessions, redirects,
						shortcut.getIfAvailable(() -> (visit) -> Optional.empty())),
				new ProviderController(site, providers, steps, gate, sessions));
	}

}
