package dev.authstarter.observe.internal;

import java.util.Optional;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreFormat;
import io.micrometer.core.instrument.MeterRegistry;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.endpoint.SanitizingFunction;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Metrics, health and the masking of secrets, each where its library is present. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@ConditionalOnBean(AuthProperties.class)
public final class ObservabilityAutoConfiguration {

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(MeterRegistry.class)
	static final class MetricsConfiguration {

		@Bean
		AuthMetrics authStarterMetrics(Environment environment, ObjectProvider<AuthStore> store) {
			return new AuthMetrics(ProviderEntry.all(environment).stream().map(ProviderEntry::name).toList(),
					() -> Optional.ofNullable(store.getIfAvailable()));
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(HealthIndicator.class)
	static final class HealthConfiguration {

		@Bean
		@ConditionalOnBean(AuthStore.class)
		@ConditionalOnEnabledHealthIndicator("authstore")
		@ConditionalOnMissingBean(name = "authStoreHealthIndicator")
		HealthIndicator authStoreHealthIndicator(AuthStore store) {
			return () -> {
				try {
					return Health.up().withDetail("format", store.get(StoreFormat.KEY).orElse("unknown")).build();
				}
				catch (RuntimeException ex) {
					return Health.down(ex).build();
				}
			};
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(SanitizingFunction.class)
	static final class SanitizerConfiguration {

		@Bean
		SanitizingFunction authStarterSecretSanitizer(Environment environment) {
			return new SecretSanitizer(environment);
		}

	}

}
