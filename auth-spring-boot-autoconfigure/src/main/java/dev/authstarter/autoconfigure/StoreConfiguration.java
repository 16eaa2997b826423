package dev.authstarter.autoconfigure;

import java.nio.file.Path;
import java.util.Objects;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.EmbeddedDatabase;
import dev.authstarter.store.internal.JdbcStore;
import dev.authstarter.store.internal.MemoryStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.store.internal.Sweeper;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.cloud.CloudPlatform;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;

/** The store that {@code auth.store.type} names. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnOwnSessions.class)
final class StoreConfiguration {

	@Bean
	StoreMode authStoreMode(AuthProperties properties) {
		return (properties.store().type() == StoreProperties.Type.NONE) ? StoreMode.STATELESS : StoreMode.STATEFUL;
	}

	@Bean
	@ConditionalOnMissingBean
	AuthStore authStore(AuthProperties properties, ObjectProvider<EmbeddedDatabase> embedded, AuthClock clock) {
		return switch (Objects.requireNonNullElse(properties.store().type(), StoreProperties.Type.EMBEDDED)) {
			case EMBEDDED -> new JdbcStore(embedded.getObject(), clock.get());
			case MEMORY, NONE -> new MemoryStore(clock.get());
		};
	}

	@Bean
	@Lazy
	EmbeddedDatabase authEmbeddedDatabase(AuthProperties properties, Environment environment) {
		CloudPlatform platform = CloudPlatform.getActive(environment);
		Settings.require(properties.store().type() != null || platform == null || platform == CloudPlatform.NONE,
				"auth.store.type is not set, and on %s a local file may be lost at each deployment, signing everybody out."
					.formatted(platform),
				"Set auth.store.type to jdbc or redis; or to embedded, if there is one instance and auth.store.path is on a lasting volume.");
		return new EmbeddedDatabase(Path.of(properties.store().path()));
	}

	@Bean
	@Lazy(false)
	Sweeper authSweeper(AuthStore store) {
		return new Sweeper(store);
	}

}
