package dev.authstarter.migration.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.context.annotation.Bean;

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

}
