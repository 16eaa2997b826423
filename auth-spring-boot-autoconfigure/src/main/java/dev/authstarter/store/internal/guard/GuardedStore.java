package dev.authstarter.store.internal.guard;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.BulkReads;
import dev.authstarter.store.internal.ScanningStore;
import dev.authstarter.store.internal.Sweepable;
import dev.authstarter.store.internal.jdbc.Database;
import dev.authstarter.store.internal.jdbc.JdbcStore;

/** A store behind a {@link StoreGuard}. */
public final class GuardedStore implements AuthStore, BulkReads, Sweepable, ScanningStore, AutoCloseable {

	private final AuthStore store;

	private final StoreGuard guard;

	public GuardedStore(AuthStore store, Duration timeout) {
		this.store = store;
		this.guard = new StoreGuard(timeout);
	}

	public StoreGuard guard() {
		return this.guard;
	}

	@Override
	public Optional<String> get(StoreKey key) {
		long start = System.nanoTime();
		Optional<Database.Peeked> peeked = (this.store instanceof JdbcStore jdbc) ? jdbc.peek(key) : Optional.empty();
		if (peeked.isPresent()) {
			this.guard.answered(System.nanoTime() - start);
			return peeked.get().value();
		}
		return this.guard.call(() -> this.store.get(key));
	}

	@Override
	public boolean readsInBulk() {
		// The one call that tries a silent store should be a quick one.
		return this.store instanceof BulkReads bulk && bulk.readsInBulk() && !this.guard.isSilent();
	}

	@Override
	public List<Optional<String>> getAll(List<StoreKey> keys) {
		return this.guard.call(() -> ((BulkReads) this.store).getAll(keys));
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

	/** A second thread would only wait for the first, and waking one is dear. */
	private <T> T write(Supplier<T> work) {
		return (this.store instanceof JdbcStore jdbc && jdbc.boundsItsWrites()) ? this.guard.callBounded(work)
				: this.guard.call(work::get);
	}

	@Override
	public List<StoreEntry> list(String kind, String owner) {
		return this.guard.call(() -> this.store.list(kind, owner));
	}

	/** Takes as long as the store is large. Each page has the driver's own time-out. */
	@Override
	public void forEach(Consumer<StoreEntry> action) {
		this.store.forEach(action);
	}

	@Override
	public int sweep(int limit) {
		return (this.store instanceof Sweepable sweepable) ? this.guard.callInBackground(() -> sweepable.sweep(limit))
				: 0;
	}

	/** As for {@link #forEach}, each call has the driver's own time-out. */
	@Override
	public void sweepAll(Duration pause) {
		if (this.store instanceof ScanningStore scanning) {
			scanning.sweepAll(pause);
		}
	}

	@Override
	public void close() {
		this.guard.close();
	}

}
