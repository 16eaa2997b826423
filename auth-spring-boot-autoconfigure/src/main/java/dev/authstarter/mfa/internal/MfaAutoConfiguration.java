package dev.authstarter.mfa.internal;

import java.time.Clock;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.factor.internal.FactorChangeRule;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorCondition;
import dev.authstarter.factor.internal.FactorIndexConfiguration;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.PasskeyCeremonies;
import dev.authstarter.factor.internal.SubjectsByAddress;
import dev.authstarter.factor.internal.SubjectsByIdentity;
import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.internal.MfaCapability;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.session.internal.lifecycle.SessionSourceCustomizer;
import dev.authstarter.signin.ProviderResolver;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.DataEncryptionKey;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.PageCustomizer;
import dev.authstarter.web.internal.account.AccountSection;
import dev.authstarter.web.internal.page.Theme;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUpService;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.PatternMatchUtils;

/** Multi-factor authentication. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(MfaAutoConfiguration.OnMfa.class)
@AuthFeature(properties = MfaProperties.class, pages = "factor",
		pageJson = { "methods", "uri", "secret", "recoveryCodes" })
@Import(FactorIndexConfiguration.class)
public final class MfaAutoConfiguration {

	private static final String MODE = "auth.second-factor.mode";

	private final MfaProperties properties;

	private final FactorSettings settings;

	private final Site site;

	private final Clock clock;

	MfaAutoConfiguration(MfaProperties properties, AuthProperties auth, StoreMode storeMode, Site site,
			AuthClock clock) {
		Settings.requireLibrary("com.eatthepath.otp.TimeBasedOneTimePasswordGenerator", "com.eatthepath:java-otp",
				MODE);
		Settings.requireLibrary("io.nayuki.qrcodegen.QrCode", "io.nayuki:qrcodegen", MODE);
		Settings.requireLibrary("org.apache.commons.codec.binary.Base32", "commons-codec:commons-codec", MODE);
		storeMode.requireStore(MODE);
		this.properties = properties;
		this.site = site;
		this.clock = clock.get();
		this.settings = new FactorSettings(true, properties.mode() == MfaProperties.Mode.REQUIRED,
				auth.account().maxAge(), this.clock);
	}

	@Bean
	static MfaCapability authStarterMfaCapability() {
		return MfaCapability.SECOND_FACTOR;
	}

	@Bean
	FactorSettings authStarterMfaSettings() {
		return this.settings;
	}

	@Bean
	MfaPolicy authStarterMfaPolicy(FactorRepository factors, SubjectsByAddress addresses, SubjectsByIdentity identities,
			SessionCodec codec) {
		return new MfaPolicy(this.properties, this.settings, factors, addresses, identities, codec);
	}

	/** Lets {@link MfaPolicy#allowsRenewal} skip the store for most sessions. */
	@Bean
	SessionSourceCustomizer authStarterMfaEnforcedMarker() {
		return (source, request, response) -> source.withMfaEnforced();
	}

	@Bean
	MfaService authStarterMfaService(FactorChanges changes, Optional<PasskeyCeremonies> passkeys, AuthStore store,
			DataEncryptionKey dataKey, Theme theme) {
		TotpService totp = new TotpService(store, dataKey.sealer(), () -> theme.siteName(this.site), this.clock);
		return new MfaService(changes, totp, passkeys, this.clock);
	}

	@Bean
	StepUpSessions authStarterStepUpSessions(SessionRepository sessions, SessionRevoker revoker, SessionIssuer issuer,
			FactorRepository factors) {
		return new StepUpSessions(sessions, revoker, issuer, factors);
	}

	@Bean
	MfaChallenge authStarterMfaChallenge(FactorRepository factors, MfaService mfa, AccountRateLimiter limits,
			Sealer sealer) {
		Optional<RememberedBrowsers> browsers = Optional.ofNullable(this.properties.rememberBrowser())
			.map((lifetime) -> Settings.atLeastOneSecond(lifetime, "auth.second-factor.remember-browser"))
			.map((lifetime) -> new RememberedBrowsers(this.site, lifetime, sealer, this.clock));
		return new MfaChallenge(factors, mfa, browsers, limits);
	}

	@Bean
	BuiltInSignInStep authStarterMfaStep(MfaPolicy policy, FactorRepository factors, MfaChallenge challenge,
			MfaService mfa, SubjectsByIdentity identities, StepUpSessions sessions) {
		return new MfaStep(policy, this.settings, factors, challenge,
				new MfaEnrollment(this.settings, mfa, identities, sessions, this.site), this.site);
	}

	@Bean
	@Order(1)
	BuiltInSignInStep authStarterLowRecoveryCodesStep(FactorRepository factors, MfaService mfa) {
		return new LowRecoveryCodesStep(this.settings, factors, mfa);
	}

	/** Takes precedence over the passkey feature's mapping of the same path. */
	@Bean
	@Order(0)
	Routes authStarterMfaRoutes(SignInStepHandler steps, SessionResolver resolver, StepUpSessions sessions,
			FactorChangeRule rule, StepUpService stepUp, RedirectTargets redirects) {
		return new Routes(this.site, new MfaController(steps, resolver, sessions, rule, stepUp, redirects));
	}

	@Bean
	AccountSection authStarterMfaAccountSection(FactorRepository factors, MfaService mfa, FactorChangeRule rule,
			LocalCookieSessions cookies, AuthStore store) {
		return new MfaAccountSection(this.settings, factors, mfa, rule, cookies,
				new RecoveryCodesDisplay(store, factors, this.clock));
	}

	@Bean
	PageCustomizer authStarterQrCodes() {
		QrCodes qrCodes = new QrCodes();
		return (page) -> page.model().putIfAbsent("qr", qrCodes);
	}

	@Bean
	SmartInitializingSingleton authStarterIdentityIndexMigration(AuthStore store, SubjectsByIdentity identities,
			MfaPolicy policy) {
		return new IdentityIndexMigration(store, identities, policy)::run;
	}

	/** With a {@link ProviderResolver}, not every name is known at start-up. */
	@Bean
	SmartInitializingSingleton authStarterSkipForCheck(Environment environment, ProviderRegistry providers,
			List<ProviderResolver> resolvers) {
		return () -> {
			Set<String> names = new LinkedHashSet<>();
			ProviderEntry.all(environment).forEach((entry) -> names.add(entry.name()));
			providers.all().forEach((provider) -> names.add(provider.name()));
			for (String pattern : this.properties.skipFor()) {
				boolean known = names.stream().anyMatch((name) -> PatternMatchUtils.simpleMatch(pattern, name));
				Settings.require(resolvers.isEmpty() ? known : pattern.matches("[\\w*-]+"),
						"auth.second-factor.skip-for has '%s', which matches no provider.".formatted(pattern),
						"Give a provider's name, or a pattern such as sso-*. The providers are: %s."
							.formatted(String.join(", ", names)));
			}
		};
	}

	@ConditionProperties(MODE)
	static final class OnMfa extends FactorCondition {

		@Override
		protected boolean isEnabled(ConditionContext context, AnnotatedTypeMetadata metadata) {
			return Settings.bind(context.getEnvironment(), MfaProperties.class).mode() != MfaProperties.Mode.OFF;
		}

	}

}
