package dev.authstarter.autoconfigure;

import java.util.function.Supplier;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.internal.remote.SsrfGuard;
import io.micrometer.observation.ObservationRegistry;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.http.client.HttpClientSettings;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/** Configures HTTP calls to providers, issuers and clients. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
public final class AuthOutboundAutoConfiguration {

	@Bean
	OutboundClientFactory authStarterOutboundClientFactory(AuthProperties properties,
			ObjectProvider<SslBundles> sslBundles, ObjectProvider<ObservationRegistry> observations,
			Environment environment, AuthClock clock) {
		return new OutboundClientFactory(settings(properties.outbound().sslBundle(), sslBundles),
				new SsrfGuard(properties.outbound().proxyResolvesNames()),
				SingletonSupplier.of(() -> observations.getIfUnique(() -> ObservationRegistry.NOOP)),
				environment.getProperty("management.observations.http.client.requests.name", "http.client.requests"),
				clock.get());
	}

	/** Looks the bundle up for each connection, so that a reloaded one takes effect. */
	private static Supplier<HttpClientSettings> settings(@Nullable String bundle, ObjectProvider<SslBundles> bundles) {
		if (!StringUtils.hasText(bundle)) {
			return HttpClientSettings::defaults;
		}
		bundles.ifAvailable((available) -> Settings.require(available.getBundleNames().contains(bundle),
				"auth.outbound.ssl-bundle is '%s', but there is no such SSL bundle.".formatted(bundle),
				"Define it under spring.ssl.bundle, or remove the setting to use the JVM's trust store."));
		return () -> HttpClientSettings.ofSslBundle(bundles.getObject().getBundle(bundle));
	}

}
