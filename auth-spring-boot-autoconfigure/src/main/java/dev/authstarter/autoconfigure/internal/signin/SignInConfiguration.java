package dev.authstarter.autoconfigure.internal.signin;

import java.util.List;
import java.util.function.Supplier;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.settings.SessionProperties;
import dev.authstarter.internal.Events;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.session.internal.lifecycle.SessionSourceCustomizer;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.ProviderResolver;
import dev.authstarter.signin.SignInCompletionHandler;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInPolicy;
import dev.authstarter.signin.SignInStep;
import dev.authstarter.signin.internal.DefaultSessionFactory;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.account.AccountDeleter;
import dev.authstarter.signin.internal.completion.AccountBlockPolicy;
import dev.authstarter.signin.internal.completion.AllowedEmails;
import dev.authstarter.signin.internal.completion.AllowedEmailsPolicy;
import dev.authstarter.signin.internal.completion.ApplicationHandlers;
import dev.authstarter.signin.internal.completion.DefaultSignInHandler;
import dev.authstarter.signin.internal.completion.IdentitySanitizer;
import dev.authstarter.signin.internal.completion.PendingSignInFactory;
import dev.authstarter.signin.internal.completion.PendingSignInListener;
import dev.authstarter.signin.internal.completion.PendingSignInRepository;
import dev.authstarter.signin.internal.completion.RememberedSignInHook;
import dev.authstarter.signin.internal.completion.SessionDelivery;
import dev.authstarter.signin.internal.completion.SignInCompletion;
import dev.authstarter.signin.internal.completion.SignInFactory;
import dev.authstarter.signin.internal.completion.SignInFinalizer;
import dev.authstarter.signin.internal.completion.SignInListeners;
import dev.authstarter.signin.internal.completion.SignInPolicies;
import dev.authstarter.signin.internal.completion.SignInSnapshots;
import dev.authstarter.signin.internal.completion.SignInStepChain;
import dev.authstarter.signin.internal.completion.SignInValidator;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowServices;
import dev.authstarter.signin.internal.flow.IdempotencyStore;
import dev.authstarter.signin.internal.handler.FlowEngine;
import dev.authstarter.signin.internal.handler.FlowFailureHandler;
import dev.authstarter.signin.internal.handler.PreviousAuthenticationHandler;
import dev.authstarter.signin.internal.handler.ProviderChooser;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.signin.internal.limit.KnownBrowsers;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.Sealer;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.Order;
import org.springframework.util.function.SingletonSupplier;

/** The beans that run flows and complete sign-ins. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnLocalSessionsCondition.class)
@Import({ RateLimitConfiguration.class, AccountsConfiguration.class, SignInRoutesConfiguration.class,
		SignInSnapshots.class, SignInListeners.class, SignInStepHandler.class, PendingSignInFactory.class,
		SignInCompletion.class, ProviderChooser.class, PreviousAuthenticationHandler.class })
public final class SignInConfiguration {

	@Bean
	ProviderRegistry authStarterProviderRegistry(ObjectProvider<Provider> providers,
			ObjectProvider<ProviderResolver> resolvers) {
		return new ProviderRegistry(providers.orderedStream().toList(), resolvers.orderedStream().toList());
	}

	@Bean
	@ConditionalOnMissingBean
	SignInHandler authStarterSignInHandler(ObjectProvider<DefaultSessionFactory> factories) {
		return new DefaultSignInHandler(lazily(factories));
	}

	@Bean
	SignInPolicies authStarterSignInPolicies(ObjectProvider<SignInPolicy> policies, AccountBlockPolicy blocks,
			SessionCodec codec) {
		return new SignInPolicies(lazily(policies), blocks, codec);
	}

	@Bean
	@Order(0)
	@Nullable AllowedEmailsPolicy authStarterAllowedEmailsPolicy(AuthProperties properties) {
		return properties.allowedEmails().isEmpty() ? null
				: new AllowedEmailsPolicy(new AllowedEmails(properties.allowedEmails()));
	}

	@Bean
	ApplicationHandlers authStarterApplicationHandlers(SignInPolicies policies, SignInHandler handler,
			ObjectProvider<SignInCompletionHandler> completionHandlers, SignInSnapshots snapshots, SessionCodec codec,
			ApplicationEventPublisher events, SignInListeners listeners) {
		return new ApplicationHandlers(policies, handler, lazily(completionHandlers), snapshots, codec,
				new Events(events), listeners);
	}

	@Bean
	FlowCookies authStarterFlowCookies(Site site, Sealer sealer, AuthClock clock) {
		return new FlowCookies(site, sealer, clock.get());
	}

	@Bean
	FlowFailureHandler authStarterFlowFailureHandler(Site site, RedirectTargets redirects,
			ObjectProvider<ClientFlowHandler> clients, ApplicationEventPublisher events, SignInListeners listeners) {
		return new FlowFailureHandler(site, redirects, SingletonSupplier.of(clients::getObject), events, listeners);
	}

	@Bean
	SessionDelivery authStarterSessionDelivery(AuthProperties properties, SessionIssuer issuer, SessionRevoker revoker,
			LocalCookieSessions cookies, RedirectTargets redirects, ObjectProvider<ClientFlowHandler> clients) {
		boolean cookie = properties.session().delivery() == SessionProperties.Delivery.COOKIE;
		return new SessionDelivery(issuer, revoker, cookies, redirects, SingletonSupplier.of(clients::getObject),
				cookie ? SessionRow.Delivery.COOKIE : SessionRow.Delivery.TOKEN);
	}

	@Bean
	SignInValidator authStarterSignInValidator(ProviderRegistry providers, SessionRepository sessions,
			SessionIssuer issuer, SessionRevoker revoker, SignInPolicies policies, AccountBlockPolicy blocks,
			AccountDeleter deletions, ObjectProvider<RememberedSignInHook> singleSignOn) {
		return new SignInValidator(providers, sessions, issuer, revoker, policies, blocks, deletions,
				SingletonSupplier.of(() -> singleSignOn.stream().findFirst()));
	}

	@Bean
	SignInFinalizer authStarterSignInFinalizer(SessionDelivery delivery, SignInValidator validator,
			ApplicationHandlers handlers, KnownBrowsers browsers, ObjectProvider<SessionSourceCustomizer> customizers,
			ObjectProvider<RememberedSignInHook> singleSignOn) {
		return new SignInFinalizer(delivery, validator, handlers, browsers, customizers.orderedStream().toList(),
				SingletonSupplier.of(() -> singleSignOn.stream().findFirst()));
	}

	@Bean
	PendingSignInRepository authStarterPendingSignInRepository(AuthStore store,
			ObjectProvider<PendingSignInListener> listeners, AuthClock clock) {
		return new PendingSignInRepository(store, lazily(listeners), clock.get());
	}

	@Bean
	SignInStepChain authStarterSignInStepChain(ObjectProvider<SignInStep> steps, SessionCodec codec,
			PendingSignInRepository repository, SignInValidator validator, SignInFinalizer finalizer, Site site) {
		return new SignInStepChain(steps.orderedStream().toList(), codec, repository, validator, finalizer, site);
	}

	@Bean
	SignInFactory authStarterSignInFactory(ProviderRegistry providers, SessionRepository sessions,
			SessionIssuer issuer) {
		return new SignInFactory(new IdentitySanitizer(providers), sessions, issuer);
	}

	@Bean
	FlowServices authStarterFlowServices(Site site, Sealer sealer, AccountRateLimiter limits, SignInPolicies policies) {
		return new FlowServices(site, sealer, limits, policies::beforeSend);
	}

	@Bean
	FlowEngine authStarterFlowEngine(FlowCookies cookies, FlowFailureHandler failures, FlowServices services,
			AuthStore store, AuthClock clock) {
		return new FlowEngine(cookies, new IdempotencyStore(store, services.sealer(), clock.get()), failures, services);
	}

	/**
	 * The beans in order, resolved at first use, since they may depend on the ones here.
	 */
	private static <T> Supplier<List<T>> lazily(ObjectProvider<T> beans) {
		return SingletonSupplier.of(() -> beans.orderedStream().toList());
	}

}
