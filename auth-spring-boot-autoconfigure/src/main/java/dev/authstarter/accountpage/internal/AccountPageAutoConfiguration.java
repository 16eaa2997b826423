package dev.authstarter.accountpage.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.factor.internal.FactorChangeRule;
import dev.authstarter.factor.internal.FactorCondition;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.lifecycle.SessionDevices;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.IdempotencyStore;
import dev.authstarter.signin.internal.flow.SessionSubmitGuard;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.Sealer;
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
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.Ordered;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** The account page. It comes last, since any feature's section turns it on. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@Conditional(AccountPageAutoConfiguration.OnAccountPage.class)
@AuthFeature(properties = AccountPageProperties.class, protectedPages = "account")
public final class AccountPageAutoConfiguration {

	private final Site site;

	private final SessionCodec codec;

	private final SessionRepository sessions;

	private final boolean enabled;

	private final String path;

	AccountPageAutoConfiguration(AccountPageProperties properties, Site site, SessionCodec codec,
			SessionRepository sessions) {
		this.site = site;
		this.codec = codec;
		this.sessions = sessions;
		this.enabled = !Boolean.FALSE.equals(properties.enabled());
		this.path = Objects.requireNonNullElse(properties.path(), site.basePath() + "/account").strip();
		Settings.require(!this.enabled || this.path.matches("(/[\\w~-][\\w.~-]*)+"),
				"auth.account.path is not a plain path: '%s'.".formatted(this.path), "Use a path such as /account.");
	}

	/** The page's own sections are not beans, or they would satisfy its condition. */
	@Bean
	AccountSections authStarterAccountSections(List<AccountSection> features, StoreMode storeMode,
			FactorRepository factors, SessionDevices devices, PageMessages messages,
			Optional<ClientDisplayNames> clients) {
		storeMode.requireStore("auth.account.enabled");
		List<AccountSection> sections = new ArrayList<>(features);
		sections.add(new AccountSummarySection(factors, this.codec));
		sections.add(new DevicesSection(this.sessions, devices, new DeviceNames(messages),
				clients.orElse((clientId) -> clientId), features));
		return new AccountSections(sections);
	}

	@Bean
	AccountPageUrls authStarterAccountPageUrls(Sealer sealer, AuthClock clock) {
		return new AccountPageUrls(() -> this.site.url(this.path), sealer, clock.get());
	}

	@Bean
	AccountSessionResolver authStarterAccountSessionResolver(SessionResolver resolver, LocalCookieSessions cookies,
			AuthStore store, Sealer sealer, AuthClock clock) {
		return new AccountSessionResolver(resolver, this.sessions, this.codec, cookies,
				new SessionSubmitGuard(new IdempotencyStore(store, sealer, clock.get())));
	}

	@Bean
	Routes authStarterAccountPageRoutes(AccountSessionResolver resolver, AccountSections sections, AccountPageUrls urls,
			FlowCookies cookies, FactorChangeRule rule, StepUpService stepUp) {
		AccountPageController controller = new AccountPageController(resolver, sections,
				new DeferredAccountActions(cookies, sections, rule, stepUp, urls),
				new AccountPageResponses(sections, urls, this.site), this.codec);
		return this.enabled ? new Routes(this.site, Map.of(AccountPageController.PATH, this.path), controller)
				: new Routes(this.site);
	}

	@ConditionProperties("auth.second-factor.mode, auth.account.enabled, a passkey provider or third parties")
	static final class OnAccountPage extends FactorCondition {

		@Override
		protected boolean isEnabled(ConditionContext context, AnnotatedTypeMetadata metadata) {
			return new OnAccountSections().matches(context, metadata);
		}

	}

}
