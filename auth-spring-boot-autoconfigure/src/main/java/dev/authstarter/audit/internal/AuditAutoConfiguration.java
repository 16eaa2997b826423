package dev.authstarter.audit.internal;

import dev.authstarter.account.AccountData;
import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.event.internal.AuthEventRecorder;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.DataEncryptionKey;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.DependsOn;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;

/**
 * The audit log and the histories.
 */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@AuthFeature(properties = AuditProperties.class)
public final class AuditAutoConfiguration {

	private static final String ENABLED = "auth.audit.enabled";

	/** Last, so that no line reports what a failure to store its event then prevents. */
	@Bean
	@Order(Ordered.LOWEST_PRECEDENCE)
	@ConditionalOnBooleanProperty(ENABLED)
	AuthEventRecorder authStarterAuditLogger(Environment environment) {
		Settings.require(!Settings.isClient(environment),
				"auth.audit.enabled cannot be combined with auth.client.issuer, because a client has no store for the history.",
				"Set auth.audit.enabled on the authorization server. To log a client's events, write an @EventListener for AuthEvent.");
		return new AuditLogger();
	}

	@Configuration(proxyBeanMethods = false)
	@Conditional(OnLocalSessionsCondition.class)
	static final class HistoryConfiguration {

		@Bean
		HistoryRepository authStarterHistoryRepository(AuditProperties properties, AuthStore store,
				DataEncryptionKey dataKey, AuthClock clock) {
			return new HistoryRepository(store, dataKey,
					Settings.atLeastOneSecond(properties.retention(), "auth.audit.retention"), clock.get());
		}

		/** Depends on the repository so that it is closed before the store. */
		@Bean
		@DependsOn("authStarterHistoryRepository")
		BackgroundWriter authStarterHistoryBackgroundWriter() {
			return new BackgroundWriter();
		}

		@Bean
		AccountData authStarterHistoryAccountData(AuditProperties properties, HistoryRepository repository,
				BackgroundWriter background) {
			return new HistoryAccountData(repository, new DefaultAuthEventHistory(repository, background), background,
					properties.enabled());
		}

		@Bean
		@Order(0)
		@ConditionalOnBooleanProperty(ENABLED)
		AuthEventRecorder authStarterHistoryRecorder(HistoryRepository repository, BackgroundWriter background,
				SessionRepository sessions, StoreMode mode) {
			mode.requireStore(ENABLED);
			return new HistoryRecorder(repository, background, sessions::existsByOriginalSubject);
		}

		@Bean
		@ConditionalOnBooleanProperty(ENABLED)
		DefaultAuthEventHistory authStarterAuthEventHistory(HistoryRepository repository, BackgroundWriter background) {
			return new DefaultAuthEventHistory(repository, background);
		}

	}

}
