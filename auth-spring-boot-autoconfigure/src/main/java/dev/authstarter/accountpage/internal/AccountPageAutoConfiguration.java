package dev.authstarter.accountpage.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.factor.internal.FactorChangeRule;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionListeners;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.lifecycle.SessionDevices;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.IdempotencyStore;
import dev.authstarter.signin.internal.flow.SessionSubmitGuard;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.account.AccountPageLocation;
import dev.authstarter.web.internal.account.AccountSection;
import dev.authstarter.web.internal.account.DeviceNames;
import dev.authstarter.web.internal.account.OnAccountSections;
import dev.authstarter.web.internal.page.ClientDisplayNames;
import dev.authstarter.web.internal.page.PageMessages;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUpService;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.Ordered;

/** The account page. It comes last, since any feature's section turns it on. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@Conditional(OnAccountSections.class)
@AuthFeature(properties = AccountPageProperties.class, protectedPages = "account")
public final class AccountPageAutoConfiguration {

	/** The page's own sections are not beans, or they would satisfy its condition. */
	@Bean
	AccountSections authStarterAccountSections(List<AccountSection> features, StoreMode storeMode,
			FactorRepository factors, SessionCodec codec, SessionRepository sessions, SessionDevices devices,
			PageMessages messages, Optional<ClientDisplayNames> clients, SessionListeners listeners,
			AuthProperties auth, AccountPageProperties properties) {
		boolean hasActions = !auth.account().actions().isEmpty();
		storeMode.requireStore(hasActions ? "auth.account.actions" : "auth.account.enabled");
		Settings.require(!hasActions || !Boolean.FALSE.equals(properties.enabled()),
				"auth.account.actions adds to the account page, but auth.account.enabled is false.",
				"Remove one of the two settings.");
		List<AccountSection> all = new ArrayList<>(features);
		all.add(new AccountSummarySection(factors, codec));
		all.add(new DevicesSection(sessions, devices, new DeviceNames(messages), clients.orElse((clientId) -> clientId),
				features, listeners));
		return new AccountSections(all);
	}

	@Bean
	AccountPageLocation authStarterAccountPageLocation(AccountPageProperties properties, Site site) {
		String path = Objects.requireNonNullElse(properties.path(), site.basePath() + "/account").strip();
		Settings.require(path.matches("(/[\\w~-][\\w.~-]*)+"),
				"auth.account.path is not a valid path: '%s'.".formatted(path), "Use a path such as /account.");
		return new AccountPageLocation(site, path);
	}

	@Bean
	AccountSessionResolver authStarterAccountSessionResolver(SessionResolver resolver, SessionRepository sessions,
			SessionIssuer issuer, SessionCodec codec, LocalCookieSessions cookies, AuthStore store, Sealer sealer,
			AuthClock clock) {
		return new AccountSessionResolver(resolver, sessions, issuer, codec, cookies,
				new SessionSubmitGuard(new IdempotencyStore(store, sealer, clock.get())));
	}

	@Bean
	Routes authStarterAccountPageRoutes(AccountPageProperties properties, AccountPageLocation location,
			AccountSessionResolver resolver, AccountSections sections, FlowCookies cookies, FactorChangeRule rule,
			StepUpService stepUp, Site site, Sealer sealer, AuthClock clock) {
		if (Boolean.FALSE.equals(properties.enabled())) {
			return new Routes(site);
		}
		String path = location.path();
		AccountPageResponses responses = new AccountPageResponses(sections, path, site, sealer, clock.get());
		return new Routes(site, Map.of(AccountPageController.PATH, path), new AccountPageController(resolver, sections,
				new DeferredAccountActions(cookies, sections, rule, stepUp, responses), responses, rule));
	}

}
