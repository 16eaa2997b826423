package dev.authstarter.autoconfigure.internal.signin;

import java.util.List;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.completion.PendingSignInRepository;
import dev.authstarter.signin.internal.completion.SignInCompletion;
import dev.authstarter.signin.internal.completion.SignInStepChain;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.ProviderRouter;
import dev.authstarter.signin.internal.handler.FlowEngine;
import dev.authstarter.signin.internal.handler.LinkingRule;
import dev.authstarter.signin.internal.handler.ProviderChooser;
import dev.authstarter.signin.internal.handler.ProviderRequestHandler;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.signin.internal.handler.SilentSignIn;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.web.AccountMethods;
import dev.authstarter.web.internal.reauthentication.ReauthenticationMethods;
import dev.authstarter.web.internal.reauthentication.ReauthenticationPage;
import dev.authstarter.web.internal.reauthentication.RecentSignInRule;
import dev.authstarter.web.internal.reauthentication.SessionAccountResolver;
import dev.authstarter.web.internal.route.ChooserController;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.PendingSignInCanceller;
import dev.authstarter.web.internal.route.ProviderController;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.route.SignInStepController;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUpService;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;

/** The routes on which people sign in. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnLocalSessionsCondition.class)
final class SignInRoutesConfiguration {

	@Bean
	ReauthenticationPage authStarterReauthenticationPage(FlowCookies cookies, ProviderRegistry providers,
			SessionRepository sessions, SessionCodec codec, ProviderChooser chooser, RedirectTargets redirects,
			Site site, ObjectProvider<AccountMethods> methods, List<ProviderRouter> routers) {
		AccountMethods application = (subject) -> methods.getIfAvailable(() -> (any) -> Set.of()).providersOf(subject);
		return new ReauthenticationPage(cookies, new SessionAccountResolver(sessions, codec),
				new ReauthenticationMethods(providers, sessions, application, routers), chooser, redirects, site);
	}

	@Bean
	PendingSignInCanceller authStarterPendingSignInCanceller(FlowCookies cookies, PendingSignInRepository repository,
			SignInStepHandler steps, Site site) {
		return new PendingSignInCanceller(cookies, repository, steps, site);
	}

	@Bean
	RecentSignInRule authStarterRecentSignInRule(AuthProperties properties, SessionRepository sessions,
			SessionCodec codec, StepUpService stepUp) {
		return new RecentSignInRule(Settings.atLeastOneSecond(properties.account().maxAge(), "auth.account.max-age"),
				sessions, codec, stepUp);
	}

	/** Before the providers' routes, whose pattern also matches these. */
	@Bean
	@Order(0)
	Routes authStarterSignInStepRoutes(Site site, SignInStepHandler handler, SignInStepChain steps, StoreMode mode) {
		List<String> routes = steps.applicationRoutes();
		if (routes.isEmpty()) {
			return new Routes(site);
		}
		mode.requireStore("A SignInStep bean");
		return new Routes(site, new SignInStepController(handler, routes));
	}

	@Bean
	Routes authStarterSignInRoutes(Site site, ProviderRegistry providers, ProviderChooser chooser, FlowEngine engine,
			SignInCompletion completion, FlowPreconditions preconditions, SessionResolver sessions,
			RedirectTargets redirects, LinkingRule linking, ObjectProvider<SilentSignIn> silentSignIn,
			ReauthenticationPage reauthentication, List<ProviderRouter> routers) {
		ProviderRequestHandler handler = new ProviderRequestHandler(engine, providers, completion, redirects, linking,
				routers);
		return new Routes(site,
				new ChooserController(chooser, preconditions, sessions, redirects,
						silentSignIn.getIfAvailable(() -> (routeRequest) -> Optional.empty()), reauthentication),
				new ProviderController(site, providers, handler, preconditions, sessions));
	}

}
