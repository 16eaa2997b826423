package dev.authstarter.provider.external.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.provider.springsecurity.internal.TypedUserNames;
import dev.authstarter.signin.SignIns;
import dev.authstarter.signin.internal.handler.ExternalLoginHandler;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;

/** The {@link SignIns} bean and the provider type {@code external}. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@AuthFeature(providerProperties = ExternalProviderProperties.class)
public final class ExternalProviderAutoConfiguration {

	/** Lazy, so that only an application which asks for it is stopped. */
	@Bean
	@Lazy
	@ConditionalOnMissingBean
	SignIns authStarterSignIns(ApplicationContext context) {
		Settings.require(!Settings.isClient(context.getEnvironment()),
				"SignIns is not available, because auth.client.issuer leaves every sign-in to the issuer.",
				"Move the login to the issuer, or remove auth.client.issuer.");
		return new DefaultSignIns(context);
	}

	@Configuration(proxyBeanMethods = false)
	@Conditional(OnLocalSessionsCondition.class)
	@Import({ ExternalProviderFactory.class, ExternalLoginHandler.class, LoginProviders.class, LoginIdentities.class,
			LoginResponder.class, ExternalLoginSessionFactory.class, TypedUserNames.class })
	static final class LocalSessionsConfiguration {

	}

}
