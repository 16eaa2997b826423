package dev.authstarter.autoconfigure.internal.session;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.session.internal.block.AccountBlockRepository;
import dev.authstarter.session.internal.block.AccountBlockService;
import dev.authstarter.session.internal.block.BlockAccountData;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.internal.completion.AccountBlockPolicy;
import dev.authstarter.signin.internal.completion.DefaultSignInHandler;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.DataEncryptionKey;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Blocking accounts. It has no setting, since a stored block must always hold. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnLocalSessionsCondition.class)
@Import({ AccountBlockPolicy.class, BlockAccountData.class })
public final class AccountBlockConfiguration {

	@Bean
	AccountBlockRepository authStarterAccountBlockRepository(AuthStore store, StoreMode mode, DataEncryptionKey key,
			AuthProperties properties, AuthClock clock) {
		return new AccountBlockRepository(store, mode, key, properties.session().settings().recheck(), clock.get());
	}

	@Bean
	AccountBlockService authStarterAccountBlockService(AccountBlockRepository repository,
			ObjectProvider<AccountResolver> accounts, ObjectProvider<SignInHandler> handler, SessionRevoker revoker,
			AuthEvents events, AuthClock clock) {
		return new AccountBlockService(repository, accounts::getObject,
				() -> handler.getObject() instanceof DefaultSignInHandler, revoker, events, clock.get());
	}

}
