package dev.authstarter.autoconfigure.internal.session;

import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnOwnSessions;
import dev.authstarter.internal.Site;
import dev.authstarter.observe.internal.ContainedListeners;
import dev.authstarter.session.SessionRefresher;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionSettings;
import dev.authstarter.session.internal.check.SessionCheck;
import dev.authstarter.session.internal.check.SessionVerifier;
import dev.authstarter.session.internal.cookie.CookieRenewal;
import dev.authstarter.session.internal.cookie.Detention;
import dev.authstarter.session.internal.cookie.OwnCookieSessions;
import dev.authstarter.session.internal.cookie.SessionReplacement;
import dev.authstarter.session.internal.cookie.SignOutScope;
import dev.authstarter.session.internal.row.IssuingSessions;
import dev.authstarter.session.internal.row.RecordRefresh;
import dev.authstarter.session.internal.row.SessionIssuer;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.Keys;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.function.SingletonSupplier;

/** Issuing, verifying and renewing the application's own sessions. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnOwnSessions.class)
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
	static ContainedListeners authStarterContainedListeners() {
		return new ContainedListeners();
	}

	@Bean
	SessionRows authStarterSessionRows(AuthStore store, SessionCodec codec, ApplicationEventPublisher events) {
		return new SessionRows(store, codec, this.settings, this.clock, events);
	}

	@Bean
	SessionCheck authStarterSessionCheck(SessionRows rows, StoreMode mode) {
		return mode.stateless() ? SessionCheck.NONE : rows.check();
	}

	@Bean
	SessionIssuer authStarterSessionIssuer(SessionCodec codec, Keys keys, SessionRows rows, StoreMode mode, Site site) {
		return new SessionIssuer(codec, keys, rows, mode, site, this.settings, this.clock);
	}

	@Bean
	SessionVerifier authStarterSessionVerifier(Keys keys, Site site, SessionCheck check, SessionCodec codec) {
		return new SessionVerifier(keys, site::issuer, this.properties.audiences(), check, codec, this.clock);
	}

	@Bean
	RecordRefresh authStarterRecordRefresh(ObjectProvider<SessionRefresher> refresher, SessionIssuer issuer,
			SessionCodec codec, SessionRows rows) {
		// Looked up late, since the application's refresher may itself need Sessions.
		return new RecordRefresh(SingletonSupplier.of(() -> refresher.getIfAvailable(() -> RecordRefresh.KEEP)),
				this.policies, issuer, codec, rows);
	}

	@Bean
	OwnCookieSessions authStarterCookieSessions(Site site, SessionVerifier verifier, SessionIssuer issuer,
			SessionRows rows, SessionCheck check, RecordRefresh refresh, SessionCodec codec, StoreMode mode,
			ObjectProvider<Detention> detention, ObjectProvider<SignOutScope> scopes) {
		CookieRenewal renewal = new CookieRenewal(rows, check, issuer, refresh, this.settings, this.clock);
		return new OwnCookieSessions(this.properties.session().cookie().spec(site, ""), verifier, issuer, rows, renewal,
				new SessionReplacement(issuer, rows, codec, mode, this.settings, this.policies),
				SingletonSupplier.of(detention::getObject), SingletonSupplier.of(() -> scopes.orderedStream().toList()),
				this.clock);
	}

	@Bean
	@ConditionalOnMissingBean
	Sessions authStarterSessions(SessionIssuer issuer, SessionVerifier verifier, SessionRows rows, StoreMode mode) {
		return new IssuingSessions(issuer, verifier, rows, mode);
	}

}
