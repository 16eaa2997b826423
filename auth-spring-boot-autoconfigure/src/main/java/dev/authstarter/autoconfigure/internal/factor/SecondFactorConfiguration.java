package dev.authstarter.autoconfigure.internal.factor;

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
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.FactorStore;
import dev.authstarter.factor.internal.IdentityIndexMigration;
import dev.authstarter.factor.internal.SecondFactorPolicy;
import dev.authstarter.factor.internal.Siblings;
import dev.authstarter.factor.internal.SubjectsByIdentity;
import dev.authstarter.factor.internal.code.AuthenticatorApps;
import dev.authstarter.factor.internal.code.QrCodes;
import dev.authstarter.factor.internal.gate.FactorCheck;
import dev.authstarter.factor.internal.gate.FactorSetUp;
import dev.authstarter.factor.internal.gate.RememberedBrowsers;
import dev.authstarter.factor.internal.gate.SecondFactorGate;
import dev.authstarter.factor.internal.passkey.Passkeys;
import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.ProviderResolver;
import dev.authstarter.signin.internal.Providers;
import dev.authstarter.signin.internal.completion.Gate;
import dev.authstarter.signin.internal.limit.Limits;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.DataKey;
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
public final class SecondFactorConfiguration {

	private final Site site;

	private final Clock clock;

	SecondFactorConfiguration(Site site, AuthClock clock) {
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
	@DependsOn("authStarterFactorStore")
	AuthenticatorApps authStarterAuthenticatorApps(AuthStore store, DataKey key, WebConfiguration.Look look) {
		look.pages().share("qr", new QrCodes());
		return new AuthenticatorApps(store, key.sealer(), look.pages()::siteName, this.clock);
	}

	@Bean
	@Order(0)
	Gate authStarterSecondFactorGate(FactorSettings settings, FactorStore store, FactorChanges changes,
			AuthenticatorApps apps, Optional<Passkeys> passkeys, SessionCodec codec, SessionRows rows, Limits limits,
			Sealer sealer, Siblings siblings, SecondFactorPolicy policy, SubjectsByIdentity subjects) {
		Optional<RememberedBrowsers> browsers = Optional.ofNullable(settings.rememberBrowser())
			.map((lifetime) -> new RememberedBrowsers(this.site, lifetime, sealer, this.clock));
		if (browsers.isPresent()) {
			rows.addDependents(RememberedBrowsers.revocation(siblings));
		}
		return new SecondFactorGate(policy, store, codec,
				new FactorCheck(store, changes, apps, passkeys, browsers, limits, this.clock),
				new FactorSetUp(settings, store, changes, apps, passkeys, subjects, rows, this.site, this.clock),
				browsers, this.site);
	}

	@Bean
	SmartInitializingSingleton authStarterIdentityIndexMigration(AuthStore store, SubjectsByIdentity subjects,
			SecondFactorPolicy policy) {
		return new IdentityIndexMigration(store, subjects, policy)::run;
	}

	/** A provider that a resolver gives cannot be known at start-up. */
	@Bean
	SmartInitializingSingleton authStarterSkipForCheck(FactorSettings settings, AuthProperties properties,
			Providers providers, ObjectProvider<ProviderResolver> resolvers) {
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

}
