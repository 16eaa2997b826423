package dev.authstarter.autoconfigure.internal.session;

import java.util.Comparator;
import java.util.List;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnOwnSessions;
import dev.authstarter.autoconfigure.internal.settings.SessionProperties;
import dev.authstarter.internal.Events;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.provider.password.internal.PasswordSessions;
import dev.authstarter.provider.password.internal.StoredPasswords;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.OwnCookieSessions;
import dev.authstarter.session.internal.row.SessionIssuer;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.session.internal.row.SessionSourceCustomizer;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.ProviderResolver;
import dev.authstarter.signin.SignInCompletionHandler;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.internal.Providers;
import dev.authstarter.signin.internal.completion.Admissions;
import dev.authstarter.signin.internal.completion.AllowedEmails;
import dev.authstarter.signin.internal.completion.AllowedEmailsPolicy;
import dev.authstarter.signin.internal.completion.ApplicationHandlers;
import dev.authstarter.signin.internal.completion.Gate;
import dev.authstarter.signin.internal.completion.Gates;
import dev.authstarter.signin.internal.completion.IdentityRules;
import dev.authstarter.signin.internal.completion.Parking;
import dev.authstarter.signin.internal.completion.SessionDelivery;
import dev.authstarter.signin.internal.completion.SignInCompletion;
import dev.authstarter.signin.internal.completion.SignInSnapshots;
import dev.authstarter.signin.internal.flow.ClientFlows;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.StepAnswers;
import dev.authstarter.signin.internal.limit.KnownBrowsers;
import dev.authstarter.signin.internal.limit.Limits;
import dev.authstarter.signin.internal.step.Chooser;
import dev.authstarter.signin.internal.step.FlowEngine;
import dev.authstarter.signin.internal.step.FlowFailures;
import dev.authstarter.signin.internal.step.GateSteps;
import dev.authstarter.signin.internal.step.RecallSteps;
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
@Conditional(OnOwnSessions.class)
@Import({ SignInRoutesConfiguration.class, SignOutConfiguration.class })
public final class SignInConfiguration {

	@Bean
	Providers authStarterProviders(ObjectProvider<Provider> providers, ObjectProvider<ProviderResolver> resolvers) {
		return new Providers(providers.orderedStream().toList(), resolvers.orderedStream().toList());
	}

	@Bean
	@ConditionalOnMissingBean
	SignInHandler authStarterSignInHandler() {
		return SignInCompletion.DEFAULT_HANDLER;
	}

	@Bean
	@ConditionalOnMissingBean
	PasswordStore authStarterPasswordStore(AuthStore store) {
		return new StoredPasswords(store);
	}

	@Bean
	PasswordSessions authStarterPasswordSessions(AuthStore store, PasswordStore passwords, SessionRows rows,
			AuthClock clock) {
		PasswordSessions sessions = new PasswordSessions(store, rows, clock.get());
		// The built-in store removes the notes when it deletes a password.
		if (!(passwords instanceof StoredPasswords)) {
			rows.addDependents(sessions);
			rows.addWatcher(sessions);
		}
		return sessions;
	}

	@Bean
	ApplicationHandlers authStarterApplicationHandlers(SignInHandler handler,
			ObjectProvider<SignInCompletionHandler> completionHandlers, SessionRows rows, SessionIssuer issuer,
			Sealer sealer) {
		return new ApplicationHandlers(handler, SingletonSupplier.of(() -> completionHandlers.orderedStream().toList()),
				new SignInSnapshots(rows, issuer, sealer));
	}

	@Bean
	SessionPolicy authStarterAllowedEmailsPolicy(AuthProperties properties) {
		return new AllowedEmailsPolicy(new AllowedEmails(properties.allowedEmails()));
	}

	@Bean
	Limits authStarterLimits(AuthProperties properties, AuthStore store, Sealer sealer, Site site, AuthClock clock) {
		return new Limits(store, sealer, new KnownBrowsers(site, sealer), properties.limits().settings(), clock.get());
	}

	@Bean
	FlowCookies authStarterFlowCookies(Site site, Sealer sealer, AuthClock clock) {
		return new FlowCookies(site, sealer, clock.get());
	}

	@Bean
	FlowFailures authStarterFlowFailures(Site site, RedirectTargets redirects, ObjectProvider<ClientFlows> clients,
			ApplicationEventPublisher events) {
		return new FlowFailures(site, redirects, SingletonSupplier.of(clients::getObject), events);
	}

	@Bean
	SessionDelivery authStarterSessionDelivery(AuthProperties properties, SessionIssuer issuer, SessionRows rows,
			OwnCookieSessions cookies, RedirectTargets redirects) {
		boolean cookie = properties.session().delivery() == SessionProperties.Delivery.COOKIE;
		return new SessionDelivery(issuer, rows, cookies, redirects,
				cookie ? SessionRow.Delivery.COOKIE : SessionRow.Delivery.TOKEN);
	}

	@Bean
	Admissions authStarterAdmissions(SessionDelivery delivery, ObjectProvider<ClientFlows> clients, Providers providers,
			SessionCodec codec, SessionRows rows, Limits limits, ApplicationEventPublisher events,
			ApplicationHandlers handlers, ObjectProvider<SessionSourceCustomizer> customizers) {
		return new Admissions(delivery, SingletonSupplier.of(clients::getObject), providers, codec, rows, limits,
				new Events(events), handlers, customizers.orderedStream().toList());
	}

	@Bean
	Gates authStarterGates(ObjectProvider<Gate> beans, Admissions admissions, SessionRows rows, AuthStore store,
			Site site, AuthClock clock) {
		List<Gate> gates = beans.orderedStream().sorted(Comparator.comparing((gate) -> !gate.guards())).toList();
		Parking parking = new Parking(store, clock.get());
		if (!gates.isEmpty()) {
			rows.addDependents(parking);
		}
		return new Gates(gates, parking, admissions, site);
	}

	@Bean
	GateSteps authStarterGateSteps(FlowEngine engine, Gates gates, RedirectTargets redirects) {
		return new GateSteps(engine, gates, redirects);
	}

	@Bean
	SignInCompletion authStarterSignInCompletion(AuthProperties properties, Providers providers,
			ApplicationHandlers handlers, Gates gates, Admissions admissions, SessionDelivery delivery,
			SessionIssuer issuer, SessionCodec codec) {
		return new SignInCompletion(new IdentityRules(providers, properties.allowedEmails()), handlers, gates,
				admissions, delivery, issuer, codec);
	}

	@Bean
	Chooser authStarterChooser(FlowCookies cookies, Providers providers, FlowFailures failures,
			RedirectTargets redirects, Site site) {
		return new Chooser(cookies, providers, failures, redirects, site);
	}

	@Bean
	FlowEngine authStarterFlowEngine(FlowCookies cookies, FlowFailures failures, Site site, Sealer sealer,
			AuthStore store, AuthClock clock) {
		return new FlowEngine(cookies, new StepAnswers(store, sealer, clock.get()), failures, site, sealer);
	}

	@Bean
	RecallSteps authStarterRecallSteps(FlowEngine engine, SignInCompletion completion, FlowFailures failures,
			RedirectTargets redirects) {
		return new RecallSteps(engine, completion, failures, redirects);
	}

}
