package dev.authstarter.audit.internal;

import java.util.Optional;

import dev.authstarter.account.AccountData;
import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.provider.MessageUsage;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.event.internal.AuthEventRecorder;
import dev.authstarter.internal.Site;
import dev.authstarter.message.internal.SecurityNotifier;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.completion.SignInListener;
import dev.authstarter.signin.internal.limit.KnownBrowsers;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.DataEncryptionKey;
import dev.authstarter.web.internal.account.AccountSection;
import dev.authstarter.web.internal.page.ClientDisplayNames;
import dev.authstarter.web.internal.page.PageMessages;
import org.jspecify.annotations.Nullable;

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
 * The audit log, the histories and the new-device notice.
 */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@AuthFeature(properties = AuditProperties.class)
public final class AuditAutoConfiguration {

	private static final String ENABLED = "auth.audit.enabled";

	private static final String NEW_DEVICE_NOTICE = "auth.audit.new-device-notice";

	AuditAutoConfiguration(AuditProperties properties, Environment environment) {
		Settings.require(!Settings.isClient(environment) || !(properties.enabled() || properties.newDeviceNotice()),
				"%s cannot be combined with auth.client.issuer, because a client has no store."
					.formatted(properties.enabled() ? ENABLED : NEW_DEVICE_NOTICE),
				"Move it to the authorization server. To log a client's events, write an @EventListener for AuthEvent.");
	}

	/** Last, so that no line reports what a failure to store its event then prevents. */
	@Bean
	@Order(Ordered.LOWEST_PRECEDENCE)
	@ConditionalOnBooleanProperty(ENABLED)
	AuthEventRecorder authStarterAuditLogger() {
		return new AuditLogger();
	}

	@Bean
	@ConditionalOnBooleanProperty(NEW_DEVICE_NOTICE)
	MessageUsage authStarterNewDeviceMessageUsage() {
		return MessageUsage.NOTICES;
	}

	@Configuration(proxyBeanMethods = false)
	@Conditional(OnLocalSessionsCondition.class)
	static final class StoredDataConfiguration {

		@Bean
		Pseudonyms authStarterPseudonyms(DataEncryptionKey dataKey) {
			return new Pseudonyms(dataKey);
		}

		@Bean
		HistoryRepository authStarterHistoryRepository(AuditProperties properties, AuthStore store,
				Pseudonyms pseudonyms, AuthClock clock) {
			return new HistoryRepository(store, pseudonyms,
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
				SessionRepository sessions, SessionCodec codec, StoreMode mode) {
			mode.requireStore(ENABLED);
			return new HistoryRecorder(repository, background, sessions::existsByOriginalSubject, codec);
		}

		@Bean
		@ConditionalOnBooleanProperty(ENABLED)
		DefaultAuthEventHistory authStarterAuthEventHistory(HistoryRepository repository, BackgroundWriter background) {
			return new DefaultAuthEventHistory(repository, background);
		}

		@Bean
		@ConditionalOnBooleanProperty(ENABLED)
		AccountSection authStarterRecentActivitySection(DefaultAuthEventHistory history, AccountResolver accounts,
				PageMessages messages, Optional<ClientDisplayNames> clients) {
			return new RecentActivitySection(history, accounts, messages, clients.orElse((clientId) -> clientId));
		}

		@Bean
		KnownDeviceRepository authStarterKnownDeviceRepository(AuthStore store, Pseudonyms pseudonyms,
				AuthClock clock) {
			return new KnownDeviceRepository(store, pseudonyms, clock.get());
		}

		@Bean
		@Nullable OnboardingHook authStarterAuditOnboardingHook(AuditProperties properties, HistoryRepository history,
				KnownDeviceRepository devices, SessionCodec codec) {
			return (properties.enabled() || properties.newDeviceNotice()) ? new OnboardingHook(history, devices, codec)
					: null;
		}

		@Bean
		@ConditionalOnBooleanProperty(NEW_DEVICE_NOTICE)
		SignInListener authStarterNewDeviceNotifier(Site site, KnownDeviceRepository devices,
				KnownBrowsers knownBrowsers, AccountResolver accounts, SessionRepository sessions,
				SecurityNotifier notifier, PageMessages messages, StoreMode mode) {
			mode.requireStore(NEW_DEVICE_NOTICE);
			return new NewDeviceNotifier(site, devices, knownBrowsers, accounts, sessions, notifier, messages);
		}

	}

}
