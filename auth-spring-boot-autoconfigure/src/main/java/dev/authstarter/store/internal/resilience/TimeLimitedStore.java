package dev.authstarter.store.internal.resilience;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.BulkReadStore;
import dev.authstarter.store.internal.Sweepable;
import dev.authstarter.store.internal.jdbc.JdbcStore;
import dev.authstarter.store.internal.jdbc.StoreDatabase;

public final class TimeLimitedStore implements AuthStore, BulkReadStore, Sweepable, AutoCloseable {

	private final AuthStore store;

	private final StoreCircuitBreaker circuitBreaker;

	public TimeLimitedStore(AuthStore store, Duration timeout) {
		this.store = store;
		this.circuitBreaker = new StoreCircuitBreaker(timeout);
	}

	public StoreCircuitBreaker circuitBreaker() {
		return this.circuitBreaker;
	}

	@Override
	public Optional<String> get(StoreKey key) {
		long start = System.nanoTime();
		Optional<StoreDatabase.Peeked> peeked = (this.store instanceof JdbcStore jdbc) ? jdbc.peek(key)
				: Optional.empty();
		if (peeked.isPresent()) {
			this.circuitBreaker.recordSuccess(System.nanoTime() - start);
			return peeked.get().value();
		}
		return this.circuitBreaker.call(() -> this.store.get(key));
	}

	@Override
	public boolean supportsBulkReads() {
		// The trial call of an open circuit should not be a bulk read.
		return this.store instanceof BulkReadStore bulk && bulk.supportsBulkReads() && !this.circuitBreaker.isOpen();
	}

	@Override
	public List<Optional<String>> getAll(List<StoreKey> keys) {
		return this.circuitBreaker.call(() -> ((BulkReadStore) this.store).getAll(keys));
	}

	@Override
	public boolean putIfAbsent(StoreKey key, String value, Instant expiresAt) {
		return write(() -> this.store.putIfAbsent(key, value, expiresAt));
	}

	@Override
	public boolean replace(StoreKey key, String expected, String value, Instant expiresAt) {
		return write(() -> this.store.replace(key, expected, value, expiresAt));
	}

	@Override
	public Optional<String> take(StoreKey key) {
		return write(() -> this.store.take(key));
	}

	@Override
	public StoreEntry increment(StoreKey key, long delta, Instant expiresAt) {
		return write(() -> this.store.increment(key, delta, expiresAt));
	}

	/** Avoids a second thread hand-off if the database has its own writer thread. */
	private <T> T write(Supplier<T> work) {
		return (this.store instanceof JdbcStore jdbc && jdbc.hasWriteTimeout()) ? this.circuitBreaker.callDirectly(work)
				: this.circuitBreaker.call(work::get);
	}

	@Override
	public List<StoreEntry> list(String kind, String owner) {
		return this.circuitBreaker.call(() -> this.store.list(kind, owner));
	}

	/** Not limited as a whole. Each page has the driver's own timeout. */
	@Override
	public void forEach(Consumer<StoreEntry> action) {
		this.store.forEach(action);
	}

	@Override
	public int sweep(int limit) {
		return (this.store instanceof Sweepable sweepable)
				? this.circuitBreaker.callInBackground(() -> sweepable.sweep(limit)) : 0;
	}

	/** Not limited as a whole. Each call has the driver's own timeout. */
	@Override
	public void sweepAll(Duration pause) {
		if (this.store instanceof Sweepable sweepable) {
			sweepable.sweepAll(pause);
		}
	}

	@Override
	public void close() {
		this.circuitBreaker.close();
	}

}
