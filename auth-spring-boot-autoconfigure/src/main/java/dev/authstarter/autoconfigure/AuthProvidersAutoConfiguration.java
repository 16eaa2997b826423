package dev.authstarter.autoconfigure;

import dev.authstarter.autoconfigure.internal.production.Deployment;
import dev.authstarter.autoconfigure.internal.provider.AddressProviders;
import dev.authstarter.autoconfigure.internal.provider.CallbackUrlLogger;
import dev.authstarter.autoconfigure.internal.provider.MessageConfiguration;
import dev.authstarter.autoconfigure.internal.provider.ProviderBeans;
import dev.authstarter.autoconfigure.internal.provider.ProviderCheck;
import dev.authstarter.autoconfigure.internal.provider.SenderCheck;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnOwnSessions;
import dev.authstarter.internal.Site;
import dev.authstarter.signin.internal.Providers;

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
@Conditional(OnOwnSessions.class)
@Import({ MessageConfiguration.class, ProviderBeans.class })
public final class AuthProvidersAutoConfiguration {

	@Bean
	static ProviderCheck authStarterProviderCheck(AuthProperties properties) {
		return new ProviderCheck(properties);
	}

	@Bean
	static SenderCheck authStarterSenderCheck(AuthProperties properties, Deployment deployment,
			ApplicationContext context) {
		return new SenderCheck(properties, deployment, context);
	}

	@Bean
	AddressProviders authStarterAddressProviders(ApplicationContext context) {
		return new AddressProviders(context);
	}

	@Bean
	CallbackUrlLogger authStarterCallbackUrlLogger(Providers providers, Site site) {
		return new CallbackUrlLogger(providers, site);
	}

}
