package dev.authstarter.logincheck.internal;

import java.util.List;

import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.AuthSecurityAutoConfiguration;
import dev.authstarter.session.internal.MfaCapability;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;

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
			if (mfa.contains(MfaCapability.SECOND_FACTOR)) {
				new MfaBypassCheck(chains).run();
			}
			new LeftoverCheck(chains).run();
		};
	}

}
