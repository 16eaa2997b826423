package dev.authstarter.migration.internal;

import java.util.List;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.ImportedSessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.AdditionalVerifyingKeys;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;

/**
 * The import from OpenAuth. Imported data keeps working once its settings are removed.
 */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@ConditionalOnBean(AuthProperties.class)
@AuthFeature(properties = ImportProperties.class)
public final class MigrationAutoConfiguration {

	@Bean
	ImportRunner authStarterImportRunner(ImportProperties properties, BeanFactory beans) {
		return new ImportRunner(properties, beans);
	}

	@Bean
	AdditionalVerifyingKeys authStarterImportedKeys(ImportRunner runner) {
		return runner::importedKeys;
	}

	@Bean
	@Conditional(OnLocalSessionsCondition.class)
	SessionHook authStarterImportedSessionHook(ImportRunner runner, AuthStore store) {
		return new SessionHook() {

			@Override
			public void beforeRevokeAll(String subject, @Nullable SessionRow kept) {
				if (runner.hasImported()) {
					ImportJournal.recordRevocation(subject, store);
				}
			}

			@Override
			public List<String> aliasedSessionIds(String subject) {
				return runner.hasImported() ? new ImportedSessionRepository(store).aliasedIds(subject) : List.of();
			}

		};
	}

}
