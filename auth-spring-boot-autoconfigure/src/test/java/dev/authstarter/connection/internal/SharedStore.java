package dev.authstarter.connection.internal;

import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.BulkReadStore;
import dev.authstarter.store.internal.MemoryStore;
import org.aopalliance.intercept.MethodInterceptor;

import org.springframework.aop.framework.ProxyFactory;

/** One store for several nodes, with bulk reads. It records its calls, and can fail. */
final class SharedStore {

	final List<String> calls = Collections.synchronizedList(new ArrayList<>());

	final AuthStore store;

	volatile boolean down;

	/** Makes a bulk read miss every row, as its contract allows. */
	volatile boolean bulkMisses;

	SharedStore(Clock clock) {
		MemoryStore memory = new MemoryStore(clock);
		ProxyFactory proxy = new ProxyFactory(memory);
		proxy.addInterface(BulkReadStore.class);
		proxy.addAdvice((MethodInterceptor) (call) -> {
			String name = call.getMethod().getName();
			if (name.equals("supportsBulkReads")) {
				return true;
			}
			this.calls.add(name);
			if (this.down) {
				throw new StoreUnavailableException("The store is down", null);
			}
			return name.equals("getAll") ? ((List<?>) call.getArguments()[0]).stream()
				.map((key) -> this.bulkMisses ? Optional.empty() : memory.get((StoreKey) key))
				.toList() : call.proceed();
		});
		this.store = (AuthStore) proxy.getProxy();
	}

}
