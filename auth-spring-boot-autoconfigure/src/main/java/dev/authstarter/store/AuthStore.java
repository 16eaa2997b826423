package dev.authstarter.store;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Declare a bean of this type to keep keys, sessions, links and counters in a store of
 * your own.
 * <p>
 * Every method is atomic across all nodes, touches the entries of one
 * {@linkplain StoreKey#owner() owner} only (except {@link #forEach}), and takes effect
 * regardless of the caller's transaction. An entry counts as absent from the millisecond
 * of its expiry. Keys and values compare exactly. A store that cannot answer throws
 * {@link StoreUnavailableException}, in bounded time; that call may still take effect.
 * <p>
 * A client that retries a write after a lost reply may report it as failed, or count it
 * twice. The starter then fails closed. Two callers must never both be told that they
 * made the same write.
 */
public interface AuthStore {

	/** The expiry of an entry that is kept until it is taken. */
	Instant NEVER = Instant.parse("9999-12-31T00:00:00Z");

	/** Reads an entry's value. */
	Optional<String> get(StoreKey key);

	/**
	 * Adds an entry unless a live one has its key.
	 * @return whether this call added it
	 */
	boolean putIfAbsent(StoreKey key, String value, Instant expiresAt);

	/**
	 * Changes the value and expiry of a live entry whose value is {@code expected}.
	 * @return whether this call changed it
	 */
	boolean replace(StoreKey key, String expected, String value, Instant expiresAt);

	/** Removes an entry. Of concurrent callers, only one receives its value. */
	Optional<String> take(StoreKey key);

	/**
	 * Adds to a counter, which is an entry whose value is a decimal number. A missing
	 * counter starts at zero and gets the given expiry; a live one keeps its own. The
	 * result is never below zero.
	 * @return the counter after this call
	 */
	StoreEntry increment(StoreKey key, long delta, Instant expiresAt);

	/**
	 * Lists one owner's live entries of one kind, in any order, without scanning the
	 * store.
	 */
	List<StoreEntry> list(String kind, String owner);

	/**
	 * Visits every live entry, to copy or migrate the store. Never called for a request.
	 * Entries that change meanwhile may be missed or seen twice.
	 */
	void forEach(Consumer<StoreEntry> action);

}
