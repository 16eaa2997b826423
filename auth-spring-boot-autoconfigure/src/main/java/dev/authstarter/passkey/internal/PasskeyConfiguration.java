package dev.authstarter.passkey.internal;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactories;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.factor.internal.FactorIndexConfiguration;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.AllowedOrigins;
import dev.authstarter.session.internal.MfaCapability;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.signin.ProviderResolver;
import dev.authstarter.signin.internal.CredentialGenerations;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.web.PageCustomizer;
import dev.authstarter.web.internal.page.Theme;
import dev.authstarter.web.internal.route.Routes;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.ConfigurationCondition;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.StringUtils;

/** The beans that exist while a provider has the type {@code passkey}. */
@Configuration(proxyBeanMethods = false)
@Conditional(PasskeyConfiguration.OnPasskeyProvider.class)
@Import({ FactorIndexConfiguration.class, WebAuthnChallenges.class, WebAuthnCeremonies.class, PasskeyService.class,
		PasskeyReviewStep.class, PasskeyAccountSection.class })
final class PasskeyConfiguration {

	static final String TYPE = "passkey";

	private static final Log logger = LogFactory.getLog(PasskeyConfiguration.class);

	private final ProviderEntry entry;

	private final PasskeyProperties properties;

	private final Site site;

	private final String rpId;

	PasskeyConfiguration(Environment environment, Site site, StoreMode storeMode) {
		Settings.requireLibrary("com.webauthn4j.WebAuthnManager", "com.webauthn4j:webauthn4j-core",
				"The passkey provider");
		storeMode.requireStore("The passkey provider");
		List<ProviderEntry> entries = ProviderEntry.ofType(environment, TYPE);
		String names = entries.stream().map(ProviderEntry::name).collect(Collectors.joining(", "));
		Settings.require(entries.size() == 1,
				"auth.providers has more than one provider of type 'passkey': %s.".formatted(names),
				"Keep only one of them.");
		this.entry = entries.get(0);
		this.properties = this.entry.bind(PasskeyProperties.class);
		this.site = site;
		this.rpId = rpId(this.entry, this.properties.rpId(), site.origin().host());
		if (!isUsable()) {
			logger.warn(
					"Passkeys are disabled, because browsers allow WebAuthn only on https with a domain name, or on localhost. "
							+ "Set auth.base-url to such a URL");
		}
	}

	private static String rpId(ProviderEntry entry, @Nullable String configured, String host) {
		String rpId = StringUtils.hasText(configured) ? configured.strip().toLowerCase(Locale.ROOT) : host;
		Settings.require(host.equals(rpId) || (host.endsWith("." + rpId) && rpId.contains(".")),
				"%s is '%s', which is neither the host of auth.base-url nor a parent domain of it."
					.formatted(entry.property("rp-id"), rpId),
				"Use a domain without a scheme or port, such as example.com for https://app.example.com.");
		return rpId;
	}

	/** Browsers need a secure context, and an RP ID that is not an IP address. */
	private boolean isUsable() {
		return this.rpId.matches(".*[a-z][^.:\\]]*") && !this.rpId.contains(":")
				&& (this.site.origin().secure() || this.rpId.matches("(.*\\.)?localhost"));
	}

	ProviderDescriptor descriptor() {
		ProviderDescriptor label = this.entry.label("auth.provider.passkey");
		return new ProviderDescriptor(label.name(), label.type(), label.displayName(), label.hidden() || !isUsable(),
				label.emailDomains());
	}

	@Bean
	static MfaCapability authStarterPasskeyCapability() {
		return MfaCapability.PASSKEY;
	}

	@Bean
	PasskeyEligibility authStarterPasskeyEligibility(ProviderFactories factories,
			ObjectProvider<ProviderRegistry> providers, CredentialGenerations generations, SessionCodec codec) {
		List<String> names = Objects.requireNonNullElseGet(this.properties.forProviders(),
				factories::passkeyProviderNames);
		Settings.require(!names.isEmpty(),
				"No user could register a passkey, because there is no provider of type link, code, password or spring-security.",
				"List the providers whose users may register passkeys in %s."
					.formatted(this.entry.property("for-providers")));
		return new PasskeyEligibility(isUsable() ? Set.copyOf(names) : Set.of(), providers::getObject, generations,
				codec);
	}

	@Bean
	WebAuthnRelyingParty authStarterWebAuthnRelyingParty(Theme theme, AllowedOrigins origins) {
		return new WebAuthnRelyingParty(this.rpId, () -> theme.siteName(this.site), this.site, origins);
	}

	@Bean
	@Order(20)
	@Nullable BuiltInSignInStep authStarterPasskeyOfferStep(FactorSettings settings, PasskeyService passkeys,
			SessionCodec codec) {
		return Boolean.TRUE.equals(this.properties.offer()) ? new PasskeyOfferStep(settings, passkeys, codec) : null;
	}

	@Bean
	@Nullable PageCustomizer authStarterPasskeyPageCustomizer() {
		String base = this.site.prefix() + this.site.basePath();
		return isUsable() ? new PasskeyPageCustomizer(base + PasskeyController.SCRIPT_PATH,
				base + "/" + this.entry.name() + "/authorize", this.rpId) : null;
	}

	@Bean
	Routes authStarterPasskeyRoutes(SignInStepHandler steps) {
		return new Routes(this.site, new PasskeyController(steps));
	}

	/** With a {@link ProviderResolver}, not every name is known at start-up. */
	@Bean
	SmartInitializingSingleton authStarterForProvidersCheck(Environment environment, ProviderRegistry providers,
			List<ProviderResolver> resolvers) {
		return () -> {
			Set<String> names = new TreeSet<>();
			ProviderEntry.all(environment).forEach((provider) -> names.add(provider.name()));
			providers.all().forEach((provider) -> names.add(provider.name()));
			for (String name : Objects.requireNonNullElse(this.properties.forProviders(), List.<String>of())) {
				Settings.require(names.contains(name) || (!resolvers.isEmpty() && !name.contains("*")),
						"%s contains '%s', which is not a configured provider."
							.formatted(this.entry.property("for-providers"), name),
						"Use exact provider names, with no wildcard. The providers are: " + String.join(", ", names)
								+ ".");
			}
		};
	}

	@ConditionProperties("a passkey provider")
	static final class OnPasskeyProvider implements ConfigurationCondition {

		@Override
		public ConfigurationPhase getConfigurationPhase() {
			return ConfigurationPhase.REGISTER_BEAN;
		}

		@Override
		public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
			return !ProviderEntry.ofType(context.getEnvironment(), TYPE).isEmpty();
		}

	}

}
