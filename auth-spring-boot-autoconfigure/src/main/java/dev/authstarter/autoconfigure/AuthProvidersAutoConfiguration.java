package dev.authstarter.autoconfigure;

import java.util.List;

import dev.authstarter.autoconfigure.internal.provider.CallbackUrlLogger;
import dev.authstarter.autoconfigure.internal.provider.MessageConfiguration;
import dev.authstarter.autoconfigure.internal.provider.ProviderBeanRegistrar;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactories;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactory;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.internal.Site;
import dev.authstarter.signin.internal.ProviderRegistry;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;

/**
 * Creates the providers under {@code auth.providers} with the features' factories, and
 * chooses the message sender. Test slices leave it out.
 */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@Import({ MessageConfiguration.class, ProviderBeanRegistrar.class })
public final class AuthProvidersAutoConfiguration {

	@Bean
	ProviderFactories authStarterProviderFactories(List<ProviderFactory<?>> factories, Environment environment) {
		return new ProviderFactories(factories, environment);
	}

	@Bean
	CallbackUrlLogger authStarterCallbackUrlLogger(ProviderRegistry providers, ProviderFactories factories, Site site) {
		return new CallbackUrlLogger(providers, factories, site);
	}

}
