package dev.authstarter.accountpage.internal;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.factor.internal.FactorChangeRule;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.SubjectsByAddress;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.mfa.internal.LowRecoveryCodesStep;
import dev.authstarter.mfa.internal.MfaAccountSection;
import dev.authstarter.mfa.internal.MfaController;
import dev.authstarter.mfa.internal.MfaPolicy;
import dev.authstarter.mfa.internal.RecoveryCodesDisplay;
import dev.authstarter.mfa.internal.TotpService;
import dev.authstarter.passkey.internal.Passkeys;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.lifecycle.SessionDevices;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.ConnectedApps;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.completion.PendingSignInListener;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.IdempotencyStore;
import dev.authstarter.signin.internal.flow.SessionSubmitGuard;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.account.DeviceNames;
import dev.authstarter.web.internal.page.ClientDisplayNames;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUpService;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;
import org.springframework.core.annotation.Order;

/** The routes of factors and of the account page. */
@Configuration(proxyBeanMethods = false)
public final class AccountPageAutoConfiguration {

	private final AuthProperties properties;

	private final FactorSettings settings;

	private final FactorRepository factors;

	private final SessionRepository sessionRepository;

	private final Site site;

	AccountPageAutoConfiguration(AuthProperties properties, FactorSettings settings, FactorRepository factors,
			SessionRepository sessions, Site site) {
		this.properties = properties;
		this.settings = settings;
		this.factors = factors;
		this.sessionRepository = sessions;
		this.site = site;
	}

	@Bean
	@Primary
	FactorChangeRule authStarterLinkingRule(MfaPolicy policy, StepUpService stepUp) {
		return new FactorChangeRule(this.settings, policy, this.factors, this.sessionRepository, stepUp);
	}

	@Bean
	@Order(1)
	@Nullable BuiltInSignInStep authStarterFewRecoveryCodes(FactorChanges changes, AuthClock clock) {
		return this.settings.mfaEnabled() ? new LowRecoveryCodesStep(this.settings, this.factors, changes, clock.get())
				: null;
	}

	/**
	 * What voids an address's parked sign-ins must find them under each of its subjects.
	 */
	@Bean
	PendingSignInListener authStarterPendingSignInIndex(SubjectsByAddress subjectsByAddress) {
		return (draft) -> {
			if (this.properties.hasFactors()) {
				subjectsByAddress.beforeSave(draft);
			}
		};
	}

	@Bean
	Routes authStarterFactorRoutes(SignInStepHandler steps, SessionResolver sessions, SessionIssuer issuer,
			StepUpService stepUp, RedirectTargets redirects) {
		return this.properties.hasFactors() ? new Routes(this.site, new MfaController(steps, sessions,
				this.sessionRepository, issuer, this.factors, this.settings, stepUp, redirects))
				: new Routes(this.site);
	}

	@Bean
	Routes authStarterAccountRoutes(ApplicationContext beans, SessionCodec codec, Sealer sealer, AuthClock clock,
			Optional<Passkeys> passkeys, Optional<TotpService> totp, Optional<ConnectedApps> connected) {
		if (Boolean.FALSE.equals(this.properties.account().enabled())) {
			return new Routes(this.site);
		}
		String path = Objects.requireNonNullElse(this.properties.account().path(), this.site.basePath() + "/account")
			.strip();
		Settings.require(path.matches("(/[\\w~-][\\w.~-]*)+"),
				"auth.account.path is not a plain path: '%s'.".formatted(path), "Use a path such as /account.");
		FactorChangeRule rule = beans.getBean(FactorChangeRule.class);
		LocalCookieSessions cookies = beans.getBean(LocalCookieSessions.class);
		AuthStore entries = beans.getBean(AuthStore.class);
		DevicesSection devices = new DevicesSection(this.sessionRepository, beans.getBean(DeviceNames.class),
				beans.getBeanProvider(ClientDisplayNames.class).getIfAvailable(() -> (clientId) -> clientId),
				connected);
		AccountPageUrls urls = new AccountPageUrls(() -> this.site.url(path), sealer, clock.get());
		AccountPageResponses responses = new AccountPageResponses(
				new AccountView(this.settings, this.factors, rule, codec, devices, passkeys), urls,
				new RecoveryCodesDisplay(entries, this.factors, clock.get()), this.site);
		MfaAccountSection actions = new MfaAccountSection(this.settings, this.factors,
				beans.getBean(FactorChanges.class), rule, totp, passkeys, cookies, clock.get());
		AccountSessionResolver sessions = new AccountSessionResolver(beans.getBean(SessionResolver.class),
				this.sessionRepository, codec, cookies,
				new SessionSubmitGuard(new IdempotencyStore(entries, sealer, clock.get())), responses);
		return new Routes(this.site, Map.of(AccountPageController.PATH, path), new AccountPageController(sessions,
				actions, new SessionActions(new SessionDevices(this.sessionRepository), connected),
				new DeferredAccountActions(beans.getBean(FlowCookies.class), actions, rule, urls), responses, codec));
	}

}
