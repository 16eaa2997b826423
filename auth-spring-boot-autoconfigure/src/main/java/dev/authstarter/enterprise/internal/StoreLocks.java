package dev.authstarter.enterprise.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.internal.Bytes;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Locks that hold across nodes, for changes that span several entries. The lock of a node
 * that has stopped expires by itself.
 */
public final class StoreLocks {

	private static final Log logger = LogFactory.getLog(StoreLocks.class);

	private static final String KIND = "org-lock";

	private static final Duration LEASE = Duration.ofMinutes(2);

	private static final Duration PAUSE = Duration.ofMillis(20);

	/** About ten seconds. */
	private static final int MAX_ATTEMPTS = 500;

	private final AuthStore store;

	private final Clock clock;

	StoreLocks(AuthStore store, AuthClock clock) {
		this.store = store;
		this.clock = clock.get();
	}

	/**
	 * Takes the locks in a fixed order, so that two callers cannot deadlock. They are not
	 * reentrant.
	 * @throws StoreUnavailableException if one stays taken
	 */
	public <T> T call(Collection<String> names, Supplier<T> work) {
		Instant end = this.clock.instant().plus(LEASE);
		String owner = UUID.randomUUID().toString();
		List<StoreKey> held = new ArrayList<>();
		try {
			for (String name : new TreeSet<>(names)) {
				held.add(acquire(StoreKey.of(KIND, Bytes.digest(name)), owner, end));
			}
			return work.get();
		}
		finally {
			// An expired lock may be somebody else's by now.
			if (this.clock.instant().isBefore(end)) {
				held.forEach((key) -> release(key, owner));
			}
		}
	}

	public void run(String name, Runnable work) {
		call(List.of(name), () -> {
			work.run();
			return name;
		});
	}

	private StoreKey acquire(StoreKey key, String owner, Instant end) {
		try {
			for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
				if (this.store.putIfAbsent(key, owner, end)) {
					return key;
				}
				LockSupport.parkNanos(PAUSE.toNanos());
			}
		}
		catch (StoreUnavailableException ex) {
			releaseIfOwned(key, owner);
			throw ex;
		}
		throw new StoreUnavailableException("Another request is still changing the same user, group or connection",
				null);
	}

	private void release(StoreKey key, String owner) {
		try {
			this.store.take(key);
		}
		catch (StoreUnavailableException ex) {
			releaseIfOwned(key, owner);
		}
	}

	/** For after a call that failed, which may or may not have taken effect. */
	private void releaseIfOwned(StoreKey key, String owner) {
		try {
			if (this.store.get(key).filter(owner::equals).isPresent()) {
				this.store.take(key);
			}
		}
		catch (StoreUnavailableException ex) {
			logger.debug("A lock could not be released, and is left to expire", ex);
		}
	}

}
