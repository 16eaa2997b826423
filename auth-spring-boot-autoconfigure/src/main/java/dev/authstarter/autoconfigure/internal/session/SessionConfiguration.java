package dev.authstarter.autoconfigure.internal.session;

import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.web.IsolatingEventListenerFactory;
import dev.authstarter.internal.Site;
import dev.authstarter.session.SessionRefresher;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionSettings;
import dev.authstarter.session.internal.cookie.CookieRenewal;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.cookie.SessionReplacement;
import dev.authstarter.session.internal.cookie.SessionReplacementGuard;
import dev.authstarter.session.internal.cookie.SignOutParticipant;
import dev.authstarter.session.internal.lifecycle.DefaultSessions;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevalidator;
import dev.authstarter.session.internal.verification.RevocationCheck;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.LocalKeys;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.function.SingletonSupplier;

/** Issuing, verifying and renewing the application's own sessions. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnLocalSessionsCondition.class)
public final class SessionConfiguration {

	private final AuthProperties properties;

	private final SessionSettings settings;

	private final SessionPolicy policies;

	private final Clock clock;

	SessionConfiguration(AuthProperties properties, ObjectProvider<SessionPolicy> policies, AuthClock clock) {
		this.properties = properties;
		this.settings = properties.session().settings();
		// Looked up late, since a policy may itself need the sessions.
		Supplier<List<SessionPolicy>> all = SingletonSupplier.of(() -> policies.orderedStream().toList());
		this.policies = (row) -> all.get().stream().allMatch((policy) -> policy.allowsRenewal(row));
		this.clock = clock.get();
	}

	@Bean
	static IsolatingEventListenerFactory authStarterIsolatingEventListenerFactory() {
		return new IsolatingEventListenerFactory();
	}

	@Bean
	SessionRepository authStarterSessionRepository(AuthStore store, SessionCodec codec,
			ApplicationEventPublisher events) {
		return new SessionRepository(store, codec, this.settings, this.clock, events);
	}

	@Bean
	RevocationCheck authStarterRevocationCheck(SessionRepository sessions, StoreMode mode) {
		return mode.stateless() ? RevocationCheck.NONE : sessions.revocationCheck();
	}

	@Bean
	SessionIssuer authStarterSessionIssuer(SessionCodec codec, LocalKeys keys, SessionRepository sessions,
			StoreMode mode, Site site) {
		return new SessionIssuer(codec, keys, sessions, mode, site, this.settings, this.clock);
	}

	@Bean
	SessionVerifier authStarterSessionVerifier(LocalKeys keys, Site site, RevocationCheck check, SessionCodec codec) {
		return new SessionVerifier(keys, site::issuer, this.properties.audiences(), check, codec, this.clock);
	}

	@Bean
	SessionRevalidator authStarterSessionRevalidator(ObjectProvider<SessionRefresher> refresher, SessionIssuer issuer,
			SessionCodec codec, SessionRepository sessions) {
		// Looked up late, since the application's refresher may itself need Sessions.
		return new SessionRevalidator(
				SingletonSupplier.of(() -> refresher.getIfAvailable(() -> SessionRevalidator.KEEP)), this.policies,
				issuer, codec, sessions);
	}

	@Bean
	LocalCookieSessions authStarterCookieSessions(Site site, SessionVerifier verifier, SessionIssuer issuer,
			SessionRepository sessions, RevocationCheck check, SessionRevalidator revalidator, SessionCodec codec,
			StoreMode mode, ObjectProvider<SessionReplacementGuard> replacementGuard,
			ObjectProvider<SignOutParticipant> scopes) {
		CookieRenewal renewal = new CookieRenewal(sessions, check, issuer, revalidator, this.settings, this.clock);
		return new LocalCookieSessions(this.properties.session().cookie().spec(site, ""), verifier, issuer, sessions,
				renewal, new SessionReplacement(issuer, sessions, codec, mode, this.settings, this.policies),
				SingletonSupplier.of(replacementGuard::getObject),
				SingletonSupplier.of(() -> scopes.orderedStream().toList()), this.clock);
	}

	@Bean
	@ConditionalOnMissingBean
	Sessions authStarterSessions(SessionIssuer issuer, SessionVerifier verifier, SessionRepository sessions,
			StoreMode mode) {
		return new DefaultSessions(issuer, verifier, sessions, mode);
	}

}
