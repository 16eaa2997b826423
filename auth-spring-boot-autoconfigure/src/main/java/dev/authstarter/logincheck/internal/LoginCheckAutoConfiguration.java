package dev.authstarter.logincheck.internal;

import java.util.List;

import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.AuthSecurityAutoConfiguration;
import dev.authstarter.session.internal.MfaCapability;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.security.autoconfigure.web.servlet.SecurityFilterProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/** The checks of the application's chains, which run before the server takes requests. */
@AutoConfiguration(after = AuthSecurityAutoConfiguration.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@AuthFeature(properties = MfaBypassProperties.class)
public final class LoginCheckAutoConfiguration {

	@Bean
	SmartInitializingSingleton authStarterLoginCheck(ListableBeanFactory beans, MfaBypassProperties properties,
			List<MfaCapability> mfa) {
		return () -> {
			List<InspectedChain> chains = new ChainInspector(beans, properties).inspect();
			properties.requireKnownBeans(chains);
			if (mfa.contains(MfaCapability.SECOND_FACTOR)) {
				new MfaBypassCheck(chains).run();
			}
			new UnusedLoginSettingsCheck(chains).run();
		};
	}

	/** It comes just before Spring Security's filter, and so after Spring Session's. */
	@Bean
	SavedContextFilter authStarterSavedContextFilter(ListableBeanFactory beans, MfaBypassProperties properties,
			ObjectProvider<MfaCapability> mfa, Environment environment) {
		int security = environment.getProperty("spring.security.filter.order", Integer.class,
				SecurityFilterProperties.DEFAULT_FILTER_ORDER);
		return new SavedContextFilter(SingletonSupplier.of(() -> mfa.stream()
			.anyMatch(MfaCapability.SECOND_FACTOR::equals)
				&& new ChainInspector(beans, properties).inspect().stream().noneMatch(InspectedChain::maySaveLogins)),
				Math.max(security, Ordered.HIGHEST_PRECEDENCE + 1) - 1);
	}

}
