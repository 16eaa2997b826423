package dev.authstarter.passkey.internal;

import java.util.Set;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactory;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.PasskeyCeremonies;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.completion.IdentityChangeHook;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** Passkeys. The provider type is known even while no provider has it. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@AuthFeature(providerProperties = PasskeyProperties.class, pageJson = "passkeys")
@Import(PasskeyConfiguration.class)
public final class PasskeyAutoConfiguration {

	@Bean
	ProviderFactory<PasskeyProperties> authStarterPasskeyProviderFactory(BeanFactory beans) {
		return new ProviderFactory<>() {

			@Override
			public Set<String> types() {
				return Set.of(PasskeyConfiguration.TYPE);
			}

			@Override
			public Class<PasskeyProperties> propertiesType() {
				return PasskeyProperties.class;
			}

			@Override
			public Provider create(ProviderEntry entry, PasskeyProperties properties) {
				return new PasskeyProvider(beans.getBean(PasskeyConfiguration.class).descriptor(),
						beans.getBean(PasskeyCeremonies.class), beans.getBean(PasskeyEligibility.class),
						beans.getBean(FactorRepository.class), beans.getBeanProvider(IdentityChangeHook.class));
			}

		};
	}

}
