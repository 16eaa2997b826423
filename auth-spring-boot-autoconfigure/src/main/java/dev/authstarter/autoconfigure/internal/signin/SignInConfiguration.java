package dev.authstarter.autoconfigure.internal.signin;

import java.util.Comparator;
import java.util.List;

import dev.authstarter.autoconfigure.internal.session.SignOutConfiguration;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.settings.SessionProperties;
import dev.authstarter.internal.Events;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.provider.password.internal.DefaultPasswordStore;
import dev.authstarter.provider.password.internal.PasswordSubjectIndex;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionSourceCustomizer;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.ProviderResolver;
import dev.authstarter.signin.SignInCompletionHandler;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.completion.AllowedEmails;
import dev.authstarter.signin.internal.completion.AllowedEmailsPolicy;
import dev.authstarter.signin.internal.completion.ApplicationHandlers;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.completion.IdentitySanitizer;
import dev.authstarter.signin.internal.completion.PendingSignInRepository;
import dev.authstarter.signin.internal.completion.SessionDelivery;
import dev.authstarter.signin.internal.completion.SignInCompletion;
import dev.authstarter.signin.internal.completion.SignInFinalizer;
import dev.authstarter.signin.internal.completion.SignInSnapshots;
import dev.authstarter.signin.internal.completion.SignInStepChain;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.IdempotencyStore;
import dev.authstarter.signin.internal.handler.FlowEngine;
import dev.authstarter.signin.internal.handler.FlowFailureHandler;
import dev.authstarter.signin.internal.handler.PreviousAuthenticationHandler;
import dev.authstarter.signin.internal.handler.ProviderChooser;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import dev.authstarter.signin.internal.limit.KnownBrowsers;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.Sealer;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.util.function.SingletonSupplier;

/** Running flows and ending them with a session. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnLocalSessionsCondition.class)
@Import({ SignInRoutesConfiguration.class, SignOutConfiguration.class })
public final class SignInConfiguration {

	@Bean
	ProviderRegistry authStarterProviderRegistry(ObjectProvider<Provider> providers,
			ObjectProvider<ProviderResolver> resolvers) {
		return new ProviderRegistry(providers.orderedStream().toList(), resolvers.orderedStream().toList());
	}

	@Bean
	@ConditionalOnMissingBean
	SignInHandler authStarterSignInHandler() {
		return SignInCompletion.DEFAULT_HANDLER;
	}

	@Bean
	@ConditionalOnMissingBean
	PasswordStore authStarterPasswordStore(AuthStore store) {
		return new DefaultPasswordStore(store);
	}

	@Bean
	PasswordSubjectIndex authStarterPasswordSubjectIndex(AuthStore store, PasswordStore passwords,
			SessionRepository sessionRepository, AuthClock clock) {
		PasswordSubjectIndex sessions = new PasswordSubjectIndex(store, sessionRepository, clock.get());
		// The built-in store removes the notes when it deletes a password.
		if (!(passwords instanceof DefaultPasswordStore)) {
			sessionRepository.addDependents(sessions);
			sessionRepository.addWatcher(sessions);
		}
		return sessions;
	}

	@Bean
	ApplicationHandlers authStarterApplicationHandlers(SignInHandler handler,
			ObjectProvider<SignInCompletionHandler> completionHandlers, SessionRepository sessions,
			SessionIssuer issuer, Sealer sealer) {
		return new ApplicationHandlers(handler, SingletonSupplier.of(() -> completionHandlers.orderedStream().toList()),
				new SignInSnapshots(sessions, issuer, sealer));
	}

	@Bean
	SessionPolicy authStarterAllowedEmailsPolicy(AuthProperties properties) {
		return new AllowedEmailsPolicy(new AllowedEmails(properties.allowedEmails()));
	}

	@Bean
	IpRateLimiter authStarterIpRateLimiter(AuthProperties properties, AuthStore store, Sealer sealer, Site site,
			AuthClock clock) {
		return new IpRateLimiter(store, sealer, new KnownBrowsers(site, sealer), properties.limits().settings(),
				clock.get());
	}

	@Bean
	FlowCookies authStarterFlowCookies(Site site, Sealer sealer, AuthClock clock) {
		return new FlowCookies(site, sealer, clock.get());
	}

	@Bean
	FlowFailureHandler authStarterFlowFailureHandler(Site site, RedirectTargets redirects,
			ObjectProvider<ClientFlowHandler> clients, ApplicationEventPublisher events) {
		return new FlowFailureHandler(site, redirects, SingletonSupplier.of(clients::getObject), events);
	}

	@Bean
	SessionDelivery authStarterSessionDelivery(AuthProperties properties, SessionIssuer issuer,
			SessionRepository sessions, LocalCookieSessions cookies, RedirectTargets redirects) {
		boolean cookie = properties.session().delivery() == SessionProperties.Delivery.COOKIE;
		return new SessionDelivery(issuer, sessions, cookies, redirects,
				cookie ? SessionRow.Delivery.COOKIE : SessionRow.Delivery.TOKEN);
	}

	@Bean
	SignInFinalizer authStarterSignInFinalizer(SessionDelivery delivery, ObjectProvider<ClientFlowHandler> clients,
			ProviderRegistry providers, SessionCodec codec, SessionRepository sessions, IpRateLimiter limits,
			ApplicationEventPublisher events, ApplicationHandlers handlers,
			ObjectProvider<SessionSourceCustomizer> customizers) {
		return new SignInFinalizer(delivery, SingletonSupplier.of(clients::getObject), providers, codec, sessions,
				limits, new Events(events), handlers, customizers.orderedStream().toList());
	}

	@Bean
	SignInStepChain authStarterSignInStepChain(ObjectProvider<BuiltInSignInStep> beans, SignInFinalizer finalizer,
			SessionRepository sessions, AuthStore store, Site site, AuthClock clock) {
		List<BuiltInSignInStep> gates = beans.orderedStream()
			.sorted(Comparator.comparing((builtInSignInStep) -> !builtInSignInStep.guards()))
			.toList();
		PendingSignInRepository pendingSignIns = new PendingSignInRepository(store, clock.get());
		if (!gates.isEmpty()) {
			sessions.addDependents(pendingSignIns);
		}
		return new SignInStepChain(gates, pendingSignIns, finalizer, site);
	}

	@Bean
	SignInStepHandler authStarterSignInStepHandler(FlowEngine engine, SignInStepChain steps,
			RedirectTargets redirects) {
		return new SignInStepHandler(engine, steps, redirects);
	}

	@Bean
	SignInCompletion authStarterSignInCompletion(AuthProperties properties, ProviderRegistry providers,
			ApplicationHandlers handlers, SignInStepChain steps, SignInFinalizer finalizer, SessionDelivery delivery,
			SessionIssuer issuer, SessionCodec codec) {
		return new SignInCompletion(new IdentitySanitizer(providers, properties.allowedEmails()), handlers, steps,
				finalizer, delivery, issuer, codec);
	}

	@Bean
	ProviderChooser authStarterProviderChooser(FlowCookies cookies, ProviderRegistry providers,
			FlowFailureHandler failures, RedirectTargets redirects, Site site) {
		return new ProviderChooser(cookies, providers, failures, redirects, site);
	}

	@Bean
	FlowEngine authStarterFlowEngine(FlowCookies cookies, FlowFailureHandler failures, Site site, Sealer sealer,
			AuthStore store, AuthClock clock) {
		return new FlowEngine(cookies, new IdempotencyStore(store, sealer, clock.get()), failures, site, sealer);
	}

	@Bean
	PreviousAuthenticationHandler authStarterPreviousAuthenticationHandler(FlowEngine engine,
			SignInCompletion completion, FlowFailureHandler failures, RedirectTargets redirects) {
		return new PreviousAuthenticationHandler(engine, completion, failures, redirects);
	}

}
