package dev.authstarter.provider.password.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.store.AuthStore;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;

/** Password storage. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
public final class PasswordAutoConfiguration {

	@Bean
	@ConditionalOnMissingBean
	PasswordStore authStarterPasswordStore(AuthStore store) {
		return new DefaultPasswordStore(store);
	}

	@Bean
	PasswordSubjectIndex authStarterPasswordSubjectIndex(AuthStore store, PasswordStore passwords,
			SessionRepository sessions, AuthClock clock) {
		PasswordSubjectIndex index = new PasswordSubjectIndex(store, sessions, clock.get());
		// The built-in store removes the index entries when it deletes a password.
		if (!(passwords instanceof DefaultPasswordStore)) {
			sessions.addDependents(index);
			sessions.addWatcher(index);
		}
		return index;
	}

}
