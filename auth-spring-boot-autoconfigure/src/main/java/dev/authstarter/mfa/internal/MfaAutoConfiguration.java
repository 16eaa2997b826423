package dev.authstarter.mfa.internal;

import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.autoconfigure.internal.web.WebConfiguration;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.OnFactors;
import dev.authstarter.factor.internal.SubjectsByAddress;
import dev.authstarter.factor.internal.SubjectsByIdentity;
import dev.authstarter.internal.Site;
import dev.authstarter.passkey.internal.Passkeys;
import dev.authstarter.session.internal.MfaCapability;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.ProviderResolver;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.DataEncryptionKey;
import dev.authstarter.token.internal.Sealer;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.DependsOn;
import org.springframework.core.annotation.Order;
import org.springframework.util.PatternMatchUtils;

/** The second factor's gate. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnFactors.SecondFactor.class)
public final class MfaAutoConfiguration {

	private final Site site;

	private final Clock clock;

	MfaAutoConfiguration(Site site, AuthClock clock) {
		Map.of("com.eatthepath.otp.TimeBasedOneTimePasswordGenerator", "com.eatthepath:java-otp",
				"io.nayuki.qrcodegen.QrCode", "io.nayuki:qrcodegen", "org.apache.commons.codec.binary.Base32",
				"commons-codec:commons-codec")
			.forEach((className, coordinates) -> Settings.requireLibrary(className, coordinates,
					"auth.second-factor.mode"));
		this.site = site;
		this.clock = clock.get();
	}

	/** After the factors' store, which refuses to start without a real one. */
	@Bean
	@DependsOn("authStarterFactorRepository")
	TotpService authStarterTotpService(AuthStore store, DataEncryptionKey dataKey, WebConfiguration.Look look) {
		look.pages().share("qr", new QrCodes());
		return new TotpService(store, dataKey.sealer(), look.pages()::siteName, this.clock);
	}

	@Bean
	@Order(0)
	BuiltInSignInStep authStarterSecondFactorGate(FactorSettings settings, FactorRepository factors,
			FactorChanges changes, TotpService totp, Optional<Passkeys> passkeys, SessionCodec codec,
			SessionRepository sessions, AccountRateLimiter limits, Sealer sealer, SubjectsByAddress subjectsByAddress,
			MfaPolicy policy, SubjectsByIdentity subjects) {
		Optional<RememberedBrowsers> browsers = Optional.ofNullable(settings.rememberBrowser())
			.map((lifetime) -> new RememberedBrowsers(this.site, lifetime, sealer, this.clock));
		if (browsers.isPresent()) {
			sessions.addDependents(RememberedBrowsers.revocation(subjectsByAddress));
		}
		return new MfaStep(policy, factors, codec,
				new MfaChallenge(factors, changes, totp, passkeys, browsers, limits, this.clock),
				new MfaEnrollment(settings, factors, changes, totp, passkeys, subjects, sessions, this.site,
						this.clock),
				browsers, this.site);
	}

	@Bean
	SmartInitializingSingleton authStarterIdentityIndexMigration(AuthStore store, SubjectsByIdentity subjects,
			MfaPolicy policy) {
		return new IdentityIndexMigration(store, subjects, policy)::run;
	}

	/** A provider that a resolver gives cannot be known at start-up. */
	@Bean
	SmartInitializingSingleton authStarterSkipForCheck(FactorSettings settings, AuthProperties properties,
			ProviderRegistry providers, ObjectProvider<ProviderResolver> resolvers) {
		return () -> {
			List<String> names = Stream
				.concat(properties.providers().keySet().stream(), providers.all().stream().map(Provider::name))
				.distinct()
				.toList();
			boolean resolved = resolvers.stream().findAny().isPresent();
			for (String pattern : settings.skipFor()) {
				Settings.require(
						resolved ? pattern.matches("[\\w*-]+")
								: names.stream().anyMatch((name) -> PatternMatchUtils.simpleMatch(pattern, name)),
						"auth.second-factor.skip-for has '%s', which matches no provider.".formatted(pattern),
						"Give a provider's name, or a pattern such as sso-*. The providers are: %s."
							.formatted(String.join(", ", names)));
			}
		};
	}

	@Bean
	static MfaCapability authStarterMfaCapability() {
		return MfaCapability.SECOND_FACTOR;
	}

}
