package dev.authstarter.provider.code.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.provider.AddressProviderFactory;
import dev.authstarter.autoconfigure.internal.provider.AddressProviderProperties;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.address.OneTimeCodeService;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;

/** The provider type {@code code}: passwordless sign-in by a one-time code. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@AuthFeature(providerProperties = AddressProviderProperties.class, pages = { "code", "code-verify" })
public final class CodeProviderAutoConfiguration {

	@Bean
	CodeProviderFactory authStarterCodeProviderFactory(ApplicationContext context) {
		return new CodeProviderFactory(context);
	}

	static final class CodeProviderFactory extends AddressProviderFactory<AddressProviderProperties> {

		CodeProviderFactory(ApplicationContext context) {
			super("code", AddressProviderProperties.class, context);
		}

		@Override
		public Provider create(ProviderEntry entry, AddressProviderProperties properties) {
			OneTimeCodeService codes = codes(entry, properties.ttl(), (address) -> true);
			return new CodeProvider(descriptor(entry), form(entry), codes);
		}

	}

}
