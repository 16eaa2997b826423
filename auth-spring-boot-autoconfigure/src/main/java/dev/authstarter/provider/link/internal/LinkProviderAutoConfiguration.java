package dev.authstarter.provider.link.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.provider.AddressProviderFactory;
import dev.authstarter.autoconfigure.internal.provider.AddressProviderProperties;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.address.MessageDispatcher;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.Sealer;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;

/** The provider type {@code link}: passwordless sign-in by a magic link. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@AuthFeature(providerProperties = AddressProviderProperties.class, pages = { "link", "link-sent", "link-confirm" })
public final class LinkProviderAutoConfiguration {

	@Bean
	LinkProviderFactory authStarterLinkProviderFactory(ApplicationContext context) {
		return new LinkProviderFactory(context);
	}

	static final class LinkProviderFactory extends AddressProviderFactory<AddressProviderProperties> {

		LinkProviderFactory(ApplicationContext context) {
			super("link", AddressProviderProperties.class, context);
		}

		@Override
		public Provider create(ProviderEntry entry, AddressProviderProperties properties) {
			LinkTokenService tokens = new LinkTokenService(bean(AuthStore.class), bean(StoreMode.class).stateless(),
					bean(Sealer.class), bean(AuthClock.class).get());
			return new LinkProvider(descriptor(entry), form(entry), bean(MessageDispatcher.class), tokens,
					ttl(entry, properties.ttl()));
		}

	}

}
