package dev.authstarter.production;

import java.time.Clock;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.MemoryStore;
import dev.authstarter.test.AuthStoreContract;

class MemoryContractTests extends AuthStoreContract {

	@Override
	protected AuthStore createStore(Clock clock) {
		return new MemoryStore(clock);
	}

}
