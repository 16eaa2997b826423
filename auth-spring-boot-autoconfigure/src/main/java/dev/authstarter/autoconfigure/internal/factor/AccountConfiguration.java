package dev.authstarter.autoconfigure.internal.factor;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.factor.internal.DeviceNames;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.FactorStore;
import dev.authstarter.factor.internal.SecondFactorPolicy;
import dev.authstarter.factor.internal.Siblings;
import dev.authstarter.factor.internal.account.AccountAnswers;
import dev.authstarter.factor.internal.account.AccountController;
import dev.authstarter.factor.internal.account.AccountSessions;
import dev.authstarter.factor.internal.account.AccountView;
import dev.authstarter.factor.internal.account.ChangeRule;
import dev.authstarter.factor.internal.account.DeviceList;
import dev.authstarter.factor.internal.account.FactorActions;
import dev.authstarter.factor.internal.account.FewRecoveryCodesGate;
import dev.authstarter.factor.internal.account.PostponedActions;
import dev.authstarter.factor.internal.account.Results;
import dev.authstarter.factor.internal.account.SessionActions;
import dev.authstarter.factor.internal.account.ShownCodes;
import dev.authstarter.factor.internal.code.AuthenticatorApps;
import dev.authstarter.factor.internal.gate.FactorController;
import dev.authstarter.factor.internal.passkey.Passkeys;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.OwnCookieSessions;
import dev.authstarter.session.internal.row.Devices;
import dev.authstarter.session.internal.row.SessionIssuer;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.internal.ConnectedApps;
import dev.authstarter.signin.internal.completion.Gate;
import dev.authstarter.signin.internal.completion.Gates;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.SessionPresses;
import dev.authstarter.signin.internal.flow.StepAnswers;
import dev.authstarter.signin.internal.step.GateSteps;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.clients.ClientDisplayNames;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUps;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;
import org.springframework.core.annotation.Order;

/** The routes of factors and of the account page. */
@Configuration(proxyBeanMethods = false)
public final class AccountConfiguration {

	private final AuthProperties properties;

	private final FactorSettings settings;

	private final FactorStore store;

	private final SessionRows rows;

	private final Site site;

	AccountConfiguration(AuthProperties properties, FactorSettings settings, FactorStore store, SessionRows rows,
			Site site) {
		this.properties = properties;
		this.settings = settings;
		this.store = store;
		this.rows = rows;
		this.site = site;
	}

	@Bean
	@Primary
	ChangeRule authStarterLinkingRule(SecondFactorPolicy policy, StepUps stepUps) {
		return new ChangeRule(this.settings, policy, this.store, this.rows, stepUps);
	}

	@Bean
	@Order(1)
	@Nullable Gate authStarterFewRecoveryCodes(FactorChanges changes, AuthClock clock) {
		return this.settings.on() ? new FewRecoveryCodesGate(this.settings, this.store, changes, clock.get()) : null;
	}

	/**
	 * What voids an address's parked sign-ins must find them under each of its subjects.
	 */
	@Bean
	SmartInitializingSingleton authStarterParkedSiblings(Gates gates, Siblings siblings) {
		return () -> {
			if (this.properties.hasFactors()) {
				gates.beforeParking(siblings::adding);
			}
		};
	}

	@Bean
	Routes authStarterFactorRoutes(GateSteps steps, SessionResolver sessions, SessionIssuer issuer, StepUps stepUps,
			RedirectTargets redirects) {
		return this.properties.hasFactors() ? new Routes(this.site,
				new FactorController(steps, sessions, this.rows, issuer, this.store, this.settings, stepUps, redirects))
				: new Routes(this.site);
	}

	@Bean
	Routes authStarterAccountRoutes(ApplicationContext beans, SessionCodec codec, Sealer sealer, AuthClock clock,
			Optional<Passkeys> passkeys, Optional<AuthenticatorApps> apps, Optional<ConnectedApps> connected) {
		if (Boolean.FALSE.equals(this.properties.account().enabled())) {
			return new Routes(this.site);
		}
		String path = Objects.requireNonNullElse(this.properties.account().path(), this.site.basePath() + "/account")
			.strip();
		Settings.require(path.matches("(/[\\w~-][\\w.~-]*)+"),
				"auth.account.path is not a plain path: '%s'.".formatted(path), "Use a path such as /account.");
		ChangeRule rule = beans.getBean(ChangeRule.class);
		OwnCookieSessions cookies = beans.getBean(OwnCookieSessions.class);
		AuthStore entries = beans.getBean(AuthStore.class);
		DeviceList devices = new DeviceList(this.rows, beans.getBean(DeviceNames.class),
				beans.getBeanProvider(ClientDisplayNames.class).getIfAvailable(() -> (clientId) -> clientId),
				connected);
		Results results = new Results(() -> this.site.url(path), sealer, clock.get());
		AccountAnswers answers = new AccountAnswers(
				new AccountView(this.settings, this.store, rule, codec, devices, passkeys), results,
				new ShownCodes(entries, this.store, clock.get()), this.site);
		FactorActions actions = new FactorActions(this.settings, this.store, beans.getBean(FactorChanges.class), rule,
				apps, passkeys, cookies, clock.get());
		AccountSessions sessions = new AccountSessions(beans.getBean(SessionResolver.class), this.rows, codec, cookies,
				new SessionPresses(new StepAnswers(entries, sealer, clock.get())), answers);
		return new Routes(this.site, Map.of(AccountController.PLACE, path),
				new AccountController(sessions, actions, new SessionActions(new Devices(this.rows), connected),
						new PostponedActions(beans.getBean(FlowCookies.class), actions, rule, results), answers,
						codec));
	}

}
