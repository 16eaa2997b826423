package dev.authstarter.autoconfigure.internal.session;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.session.internal.block.AccountBlockService;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.DataEncryptionKey;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;

/** Blocking accounts. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnLocalSessionsCondition.class)
public final class AccountBlockConfiguration {

	@Bean
	AccountBlockService authStarterAccountBlockService(AuthStore store, DataEncryptionKey key, SessionRevoker revoker,
			AuthClock clock) {
		return new AccountBlockService(store, key, revoker, clock.get());
	}

}
