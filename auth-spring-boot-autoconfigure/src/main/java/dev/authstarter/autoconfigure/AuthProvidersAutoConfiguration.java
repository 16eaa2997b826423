package dev.authstarter.autoconfigure;

import dev.authstarter.autoconfigure.internal.check.Deployment;
import dev.authstarter.autoconfigure.internal.provider.AddressProviderSupport;
import dev.authstarter.autoconfigure.internal.provider.CallbackUrlLogger;
import dev.authstarter.autoconfigure.internal.provider.MessageConfiguration;
import dev.authstarter.autoconfigure.internal.provider.MessageSenderCheck;
import dev.authstarter.autoconfigure.internal.provider.ProviderBeanRegistrar;
import dev.authstarter.autoconfigure.internal.provider.ProviderCheck;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.internal.Site;
import dev.authstarter.signin.internal.ProviderRegistry;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;

/**
 * The providers in the settings, and how their messages are sent. A test slice leaves it
 * out.
 */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@Import({ MessageConfiguration.class, ProviderBeanRegistrar.class })
public final class AuthProvidersAutoConfiguration {

	@Bean
	static ProviderCheck authStarterProviderCheck(AuthProperties properties) {
		return new ProviderCheck(properties);
	}

	@Bean
	static MessageSenderCheck authStarterMessageSenderCheck(AuthProperties properties, Deployment deployment,
			ApplicationContext context) {
		return new MessageSenderCheck(properties, deployment, context);
	}

	@Bean
	AddressProviderSupport authStarterAddressProviderSupport(ApplicationContext context) {
		return new AddressProviderSupport(context);
	}

	@Bean
	CallbackUrlLogger authStarterCallbackUrlLogger(ProviderRegistry providers, Site site) {
		return new CallbackUrlLogger(providers, site);
	}

}
