package dev.authstarter.test;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.message.internal.SentMessageListener;
import dev.authstarter.session.internal.MfaCapability;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.support.TestPropertySourceUtils;

/**
 * Gives every Spring test a {@link Mailbox}, and keeps it from writing files or needing
 * secrets.
 */
final class AuthContextCustomizerFactory implements ContextCustomizerFactory {

	@Override
	public ContextCustomizer createContextCustomizer(Class<?> testClass,
			List<ContextConfigurationAttributes> attributes) {
		return new Customizer(TestContextAnnotationUtils.hasAnnotation(testClass, WebMvcTest.class));
	}

	private record Customizer(boolean slice) implements ContextCustomizer {

		@Override
		public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration configuration) {
			Mailbox mailbox = new Mailbox();
			context.getBeanFactory().registerSingleton(Mailbox.class.getName(), mailbox);
			context.getBeanFactory()
				.registerSingleton(SentMessageListener.class.getName(), (SentMessageListener) mailbox::add);
			context.getBeanFactory()
				.registerSingleton(FakeIdentityProviders.class.getName(), new FakeIdentityProviders());
			MutablePropertySources sources = context.getEnvironment().getPropertySources();
			MapPropertySource overrides = new MapPropertySource("auth-test",
					overrides(context.getEnvironment(), configuration));
			// What the test itself sets still wins.
			List.of(TestPropertySourceUtils.INLINED_PROPERTIES_PROPERTY_SOURCE_NAME, "Dynamic Test Properties")
				.stream()
				.filter(sources::contains)
				.findFirst()
				.ifPresentOrElse((name) -> sources.addAfter(name, overrides), () -> sources.addFirst(overrides));
			if (this.slice) {
				registerMfaCapabilities(context);
			}
		}

		/**
		 * A slice has no MFA feature, but must answer a step-up as the application does.
		 */
		private static void registerMfaCapabilities(ConfigurableApplicationContext context) {
			Environment environment = context.getEnvironment();
			String mode = Binder.get(environment).bind("auth.second-factor.mode", String.class).orElse("");
			if (mode.strip().matches("(?i)optional|required")) {
				context.getBeanFactory().registerSingleton("authStarterSliceMfa", MfaCapability.SECOND_FACTOR);
			}
			if (!ProviderEntry.ofType(environment, "passkey").isEmpty()) {
				context.getBeanFactory().registerSingleton("authStarterSlicePasskeys", MfaCapability.PASSKEY);
			}
		}

		/**
		 * Switches off the OpenAuth import, so that no test reads production users by
		 * accident.
		 */
		private Map<String, Object> overrides(Environment environment, MergedContextConfiguration configuration) {
			Map<String, Object> overrides = new HashMap<>(storeOverrides(environment, configuration));
			overrides.putAll(Map.of("auth.import.openauth.file", "", "auth.import.openauth.table", "",
					"auth.import.openauth.dry-run", "false"));
			// A secret such as ${AUTH_SECRET} is set only where the application is
			// deployed.
			if (environment.resolvePlaceholders("${auth.secret:}").contains("${")) {
				overrides.put("auth.secret", "");
			}
			return overrides;
		}

		private Map<String, Object> storeOverrides(Environment environment, MergedContextConfiguration configuration) {
			if (this.slice) {
				return Map.of("auth.store.type", "memory", "auth.store.copy-from", "", "auth.keys.private-key", "",
						"auth.secret", "", "auth.client.issuer", "", "auth.audiences", "", "dev.authstarter.slice",
						"true");
			}
			boolean embedded = Binder.get(environment)
				.bind("auth.store.type", String.class)
				.orElse("embedded")
				.equalsIgnoreCase("embedded");
			boolean ownPath = Stream.of(configuration.getPropertySourceProperties())
				.anyMatch((property) -> property.contains("auth.store.path"));
			return (embedded && !ownPath) ? Map.of("auth.store.type", "memory", "auth.store.copy-from", "") : Map.of();
		}

	}

}
