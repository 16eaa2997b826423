package dev.authstarter.passkey.internal;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

import dev.authstarter.autoconfigure.internal.provider.AddressProviderSupport;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactory;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.autoconfigure.internal.web.WebConfiguration;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.OnFactors;
import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.AllowedOrigins;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.internal.MfaCapability;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.ProviderResolver;
import dev.authstarter.signin.internal.CredentialGenerations;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.account.DeviceNames;
import dev.authstarter.web.internal.route.Routes;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.util.StringUtils;

/** Passkeys and their two gates. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnFactors.Passkey.class)
public final class PasskeyAutoConfiguration {

	private static final Log logger = LogFactory.getLog(PasskeyAutoConfiguration.class);

	private final AuthProperties properties;

	private final ProviderEntry entry;

	private final Site site;

	private final String rpId;

	PasskeyAutoConfiguration(AuthProperties properties, Site site) {
		Settings.requireLibrary("com.webauthn4j.WebAuthnManager", "com.webauthn4j:webauthn4j-core",
				"The passkey provider");
		List<String> names = properties.providersOfType("passkey");
		Settings.require(names.size() == 1,
				"auth.providers has several of type 'passkey': %s.".formatted(String.join(", ", names)), "Keep one.");
		this.properties = properties;
		this.entry = new ProviderEntry(names.get(0), Objects.requireNonNull(properties.providers().get(names.get(0))));
		this.site = site;
		String host = site.origin().host();
		this.rpId = StringUtils.hasText(this.entry.settings().rpId())
				? this.entry.settings().rpId().strip().toLowerCase(Locale.ROOT) : host;
		Settings.require(host.equals(this.rpId) || (host.endsWith("." + this.rpId) && this.rpId.contains(".")),
				"%s is '%s', which is neither the host of auth.base-url nor a domain above it."
					.formatted(this.entry.property("rp-id"), this.rpId),
				"Give a bare domain, such as example.com for https://app.example.com.");
		if (!isUsable()) {
			logger.warn(
					"Passkeys are not offered: browsers allow them only on https with a domain name, or on localhost. Set auth.base-url to such a URL");
		}
	}

	private boolean isUsable() {
		return this.rpId.matches(".*[a-z][^.:\\]]*") && !this.rpId.contains(":")
				&& (this.site.origin().secure() || this.rpId.matches("(.*\\.)?localhost"));
	}

	@Bean
	CredentialGenerations authStarterCredentialGenerations(AuthStore store) {
		return new CredentialGenerations(store);
	}

	private boolean isByPassword(StoredIdentity identity) {
		return this.properties.providersOfType("password").contains(identity.provider());
	}

	@Bean
	Passkeys authStarterPasskeys(FactorRepository factors, FactorChanges changes, DeviceNames devices,
			SessionCodec codec, AuthStore store, Sealer sealer, AllowedOrigins origins, WebConfiguration.Look look,
			CredentialGenerations generations, ObjectProvider<ProviderRegistry> providers, PasswordStore passwords,
			AuthClock clock) {
		List<String> forProviders = Objects.requireNonNullElseGet(this.entry.settings().forProviders(),
				() -> AddressProviderSupport.namesIn(this.properties));
		Settings.require(!forProviders.isEmpty(),
				"Nobody could add a passkey: there is no provider of type link, code or password.",
				"List the providers whose users may in %s.".formatted(this.entry.property("for-providers")));
		if (isUsable()) {
			look.pages()
				.share("passkeyScript", this.site.prefix() + this.site.basePath() + PasskeyScriptController.PATH);
			look.pages()
				.share("passkeyUrl",
						this.site.prefix() + this.site.basePath() + "/" + this.entry.name() + "/authorize");
			look.pages().share("rpId", this.rpId);
		}
		return new Passkeys(new WebAuthnRelyingParty(this.rpId, look.pages()::siteName, this.site, origins),
				new WebAuthnChallenges(store, sealer, clock.get()), factors, changes, devices, codec,
				isUsable() ? Set.copyOf(forProviders) : Set.of(),
				(identity) -> Optional.of(identity)
					.filter(this::isByPassword)
					.map(StoredIdentity::subject)
					.map(generations::current),
				(passkey) -> methodExists(passkey, providers.getObject(), passwords, generations), clock.get());
	}

	private boolean methodExists(Passkey passkey, ProviderRegistry providers, PasswordStore passwords,
			CredentialGenerations generations) {
		StoredIdentity identity = passkey.identity();
		return providers.find(identity.provider()).isPresent()
				&& (!isByPassword(identity) || (passwords.find(identity.subject()).isPresent()
						&& generations.isCurrent(identity.subject(), passkey.tenure())));
	}

	@Bean
	ProviderFactory authStarterPasskeyProviders(Passkeys passkeys, IpRateLimiter limits) {
		return new ProviderFactory() {
			@Override
			public Set<String> types() {
				return Set.of("passkey");
			}

			@Override
			public Provider create(ProviderEntry own) {
				own.allowOnly(Set.of("rp-id", "for-providers", "offer"));
				ProviderDescriptor descriptor = own.label("auth.provider.passkey");
				return new PasskeyProvider(new ProviderDescriptor(descriptor.name(), descriptor.type(),
						descriptor.displayName(), descriptor.hidden() || !isUsable(), descriptor.emailDomains()),
						passkeys, limits);
			}
		};
	}

	@Bean
	@Order(10)
	BuiltInSignInStep authStarterPasskeyReview(FactorSettings settings, FactorRepository factors, FactorChanges changes,
			Passkeys passkeys) {
		return new PasskeyReviewStep(settings, factors, changes, passkeys);
	}

	@Bean
	@Order(20)
	@Nullable BuiltInSignInStep authStarterPasskeyOffer(FactorSettings settings, FactorRepository factors, Passkeys passkeys,
			SessionCodec codec, AuthClock clock) {
		return Boolean.TRUE.equals(this.entry.settings().offer())
				? new PasskeyOfferStep(settings, factors, passkeys, codec, clock.get()) : null;
	}

	/** A provider that a resolver gives cannot be known at start-up. */
	@Bean
	SmartInitializingSingleton authStarterForProvidersCheck(ProviderRegistry providers,
			ObjectProvider<ProviderResolver> resolvers) {
		return () -> {
			Set<String> names = new TreeSet<>(this.properties.providers().keySet());
			providers.all().forEach((provider) -> names.add(provider.name()));
			boolean resolves = resolvers.stream().findAny().isPresent();
			for (String name : Objects.requireNonNullElse(this.entry.settings().forProviders(), List.<String>of())) {
				Settings.require(names.contains(name) || (resolves && !name.contains("*")),
						"%s has '%s', which is no provider.".formatted(this.entry.property("for-providers"), name),
						"Give exact names, with no wildcard. The providers are: " + String.join(", ", names) + ".");
			}
		};
	}

	@Bean
	Routes authStarterPasskeyRoutes() {
		return new Routes(this.site, new PasskeyScriptController());
	}

	@Bean
	static MfaCapability authStarterPasskeyCapability() {
		return MfaCapability.PASSKEY;
	}

}
