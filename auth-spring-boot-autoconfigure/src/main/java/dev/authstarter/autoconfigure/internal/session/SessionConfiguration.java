package dev.authstarter.autoconfigure.internal.session;

import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;

import dev.authstarter.account.AccountData;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.web.IsolatingEventListenerFactory;
import dev.authstarter.internal.Events;
import dev.authstarter.internal.Site;
import dev.authstarter.session.SessionRefresher;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionListeners;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionSettings;
import dev.authstarter.session.internal.cookie.CookieRenewal;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.cookie.SessionCookie;
import dev.authstarter.session.internal.cookie.SessionReplacement;
import dev.authstarter.session.internal.cookie.SessionReplacementGuard;
import dev.authstarter.session.internal.cookie.SignOutParticipant;
import dev.authstarter.session.internal.lifecycle.DefaultSessions;
import dev.authstarter.session.internal.lifecycle.SessionDevices;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionLiveness;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevalidator;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.session.internal.lifecycle.SessionTokenEncoder;
import dev.authstarter.session.internal.verification.RevocationCheck;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.LocalKeys;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.util.function.SingletonSupplier;

/**
 * Issuing, verifying, renewing and revoking the application's own sessions. Extension
 * beans are resolved at first use, because they may depend on the beans declared here.
 */
@Configuration(proxyBeanMethods = false)
@Conditional(OnLocalSessionsCondition.class)
@Import({ SessionListeners.class, AccountBlockConfiguration.class })
public final class SessionConfiguration {

	private final AuthProperties properties;

	private final SessionSettings settings;

	private final ApplicationContext context;

	private final SessionPolicy policy;

	private final Clock clock;

	SessionConfiguration(AuthProperties properties, ApplicationContext context, AuthClock clock) {
		this.properties = properties;
		this.settings = properties.session().settings();
		this.context = context;
		this.policy = SessionPolicy.allOf(beans(SessionPolicy.class));
		this.clock = clock.get();
	}

	@Bean
	static IsolatingEventListenerFactory authStarterIsolatingEventListenerFactory() {
		return new IsolatingEventListenerFactory();
	}

	@Bean
	SessionRepository authStarterSessionRepository(AuthStore store, SessionCodec codec) {
		return new SessionRepository(store, codec, this.settings, beans(SessionHook.class), new Events(this.context),
				this.clock);
	}

	@Bean
	SessionRevoker authStarterSessionRevoker(SessionRepository sessions) {
		return new SessionRevoker(sessions, beans(SessionHook.class), beans(AccountData.class),
				new Events(this.context));
	}

	@Bean
	SessionDevices authStarterSessionDevices(SessionRepository sessions, SessionRevoker revoker) {
		return new SessionDevices(sessions, revoker);
	}

	@Bean
	SessionIssuer authStarterSessionIssuer(SessionCodec codec, LocalKeys keys, SessionRepository sessions,
			StoreMode mode, Site site) {
		return new SessionIssuer(codec, new SessionTokenEncoder(keys, site, mode), mode.stateless() ? null : sessions,
				this.policy, this.settings, this.clock);
	}

	@Bean
	RevocationCheck authStarterRevocationCheck(SessionRepository sessions, StoreMode mode) {
		return mode.stateless() ? RevocationCheck.NONE : sessions.cache();
	}

	@Bean
	SessionVerifier authStarterSessionVerifier(LocalKeys keys, Site site, RevocationCheck check, SessionCodec codec) {
		return new SessionVerifier(keys, site::issuer, this.properties.audiences(), check, codec, this.clock);
	}

	@Bean
	SessionRevalidator authStarterSessionRevalidator(ObjectProvider<SessionRefresher> refresher, SessionIssuer issuer,
			SessionCodec codec, SessionRevoker revoker) {
		return new SessionRevalidator(
				SingletonSupplier.of(() -> refresher.getIfAvailable(() -> SessionRevalidator.KEEP)), this.policy,
				issuer, codec, revoker);
	}

	@Bean
	SessionLiveness authStarterSessionLiveness(SessionRepository sessions, SessionRevalidator revalidator) {
		return new SessionLiveness(sessions, revalidator, this.settings, this.clock);
	}

	@Bean
	SessionCookie authStarterSessionCookie(Site site, SessionVerifier verifier) {
		return new SessionCookie(this.properties.session().cookie().spec(site, ""), verifier, this.clock);
	}

	@Bean
	LocalCookieSessions authStarterCookieSessions(SessionCookie cookie, SessionIssuer issuer,
			SessionRepository sessions, SessionRevoker revoker, SessionRevalidator revalidator, SessionCodec codec,
			SessionListeners listeners) {
		CookieRenewal renewal = new CookieRenewal(cookie, sessions, issuer, revalidator, this.settings, this.clock);
		SessionReplacement replacement = new SessionReplacement(issuer, sessions, codec, this.settings, this.policy,
				SingletonSupplier.of(() -> this.context.getBean(SessionReplacementGuard.class)));
		return new LocalCookieSessions(cookie, issuer, revoker, renewal, replacement, beans(SignOutParticipant.class),
				listeners);
	}

	@Bean
	@ConditionalOnMissingBean
	Sessions authStarterSessions(SessionIssuer issuer, SessionVerifier verifier, SessionRepository sessions,
			SessionRevoker revoker, SessionDevices devices, SessionLiveness liveness, SessionListeners listeners) {
		return new DefaultSessions(issuer, verifier, sessions, revoker, devices, liveness, listeners);
	}

	private <T> Supplier<List<T>> beans(Class<T> type) {
		return SingletonSupplier.of(() -> this.context.getBeanProvider(type).orderedStream().toList());
	}

}
