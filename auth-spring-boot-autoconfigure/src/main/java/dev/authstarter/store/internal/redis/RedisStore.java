package dev.authstarter.store.internal.redis;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.BulkReadStore;
import dev.authstarter.store.internal.StoreFailures;
import dev.authstarter.store.internal.StoreFormat;
import dev.authstarter.store.internal.StoreScripts;
import dev.authstarter.store.internal.Sweepable;

import org.springframework.core.NestedExceptionUtils;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.data.redis.core.script.RedisScript;

/**
 * Keeps each entry in a string, and each owner's names in a sorted set. Kind and owner
 * are the hash tag, so both are in one Cluster slot and one script changes them
 * atomically. Reads use the script too, which keeps them off lagging replicas.
 * <p>
 * No key has a time to live, because a {@code volatile-*} policy would evict such keys
 * early, and losing a rate limit, revocation or single-use marker fails open.
 * {@link #sweepAll} removes expired entries.
 */
public final class RedisStore implements AuthStore, BulkReadStore, Sweepable {

	private static final int KEYS_PER_READ = 500;

	private static final int KEYS_PER_SWEEP = 100;

	private static final int MAX_ATTEMPTS = 100;

	private static final Duration PAUSE = Duration.ofMillis(50);

	/** Passed as text, since a resource would be checked for changes on every call. */
	@SuppressWarnings("unchecked")
	private static final RedisScript<List<String>> SCRIPT = RedisScript.of(StoreScripts.read("entries.lua"),
			(Class<List<String>>) (Class<?>) List.class);

	private final StringRedisTemplate redis;

	private final RedisServers servers;

	private final String prefix;

	private final Pattern entryKey;

	private final Clock clock;

	private volatile boolean standalone;

	private volatile boolean reportsEvictionPolicy;

	public RedisStore(RedisConnectionFactory connections, String prefix, Clock clock) {
		this.redis = new StringRedisTemplate(connections);
		this.servers = new RedisServers(connections);
		this.prefix = prefix;
		this.entryKey = Pattern.compile(Pattern.quote(prefix) + ":\\{([\\w-]+):([\\w-]+)}:([\\w-]*)");
		this.clock = clock;
	}

	/** Connects, and stops start-up if Redis may evict entries. */
	public RedisStore checked() {
		this.reportsEvictionPolicy = this.servers.check(location(StoreFormat.KEY));
		this.standalone = !this.servers.isCluster();
		return this;
	}

	@Override
	public Optional<String> get(StoreKey key) {
		return read(List.of(key)).stream().findFirst().map(StoreEntry::value);
	}

	@Override
	public boolean supportsBulkReads() {
		return this.standalone;
	}

	@Override
	public List<Optional<String>> getAll(List<StoreKey> keys) {
		try {
			List<String> stored = run("fetch", withIndexes(keys));
			Instant now = this.clock.instant();
			return IntStream.range(0, keys.size())
				.mapToObj((i) -> parse(keys.get(i), stored.get(i)).filter((entry) -> entry.expiresAt().isAfter(now))
					.map(StoreEntry::value))
				.toList();
		}
		catch (StoreUnavailableException ex) {
			if (!isRefusal(ex, "CROSSSLOT")) {
				throw ex;
			}
			// A hosted cluster that looks like one server.
			this.standalone = false;
			return Collections.nCopies(keys.size(), Optional.empty());
		}
	}

	@Override
	public boolean putIfAbsent(StoreKey key, String value, Instant expiresAt) {
		return change("add", key, value, expiresAt.toEpochMilli()).isPresent();
	}

	@Override
	public boolean replace(StoreKey key, String expected, String value, Instant expiresAt) {
		return change("replace", key, expected, value, expiresAt.toEpochMilli()).isPresent();
	}

	@Override
	public Optional<String> take(StoreKey key) {
		return change("take", key).map(StoreEntry::value);
	}

	@Override
	public StoreEntry increment(StoreKey key, long delta, Instant expiresAt) {
		return change("increment", key, delta, expiresAt.toEpochMilli()).orElseThrow();
	}

	@Override
	public List<StoreEntry> list(String kind, String owner) {
		List<String> names = run("names", List.of(index(StoreKey.of(kind, owner))));
		List<StoreKey> keys = Stream.concat(Stream.of(""), names.stream())
			.map((name) -> new StoreKey(kind, owner, name))
			.toList();
		List<StoreEntry> entries = new ArrayList<>();
		for (int from = 0; from < keys.size(); from += KEYS_PER_READ) {
			entries.addAll(read(keys.subList(from, Math.min(from + KEYS_PER_READ, keys.size()))));
		}
		return entries;
	}

	@Override
	public void forEach(Consumer<StoreEntry> action) {
		scan((key) -> read(List.of(key)).forEach(action));
	}

	@Override
	public void sweepAll(Duration pause) {
		if (!this.servers.claim(this.prefix + ":sweep", pause)) {
			return;
		}
		List<StoreKey> batch = new ArrayList<>();
		scan((key) -> {
			batch.add(key);
			if (!this.standalone || batch.size() == KEYS_PER_SWEEP) {
				sweep(batch);
				batch.clear();
			}
		});
		if (!batch.isEmpty()) {
			sweep(batch);
		}
	}

	private void sweep(List<StoreKey> keys) {
		try {
			run("sweep", withIndexes(keys));
		}
		catch (StoreUnavailableException ex) {
			if (keys.size() == 1 || !isRefusal(ex, "CROSSSLOT")) {
				throw ex;
			}
			this.standalone = false;
			keys.forEach((key) -> sweep(List.of(key)));
		}
	}

	private void scan(Consumer<StoreKey> action) {
		this.servers.scan(this.prefix + ":{*}:*", (found) -> {
			Matcher parts = this.entryKey.matcher(found);
			if (parts.matches()) {
				action.accept(new StoreKey(parts.group(1), parts.group(2), parts.group(3)));
			}
		});
	}

	private List<StoreEntry> read(List<StoreKey> keys) {
		List<String> stored = run("read", withIndexes(keys));
		return IntStream.range(0, keys.size())
			.mapToObj((i) -> parse(keys.get(i), stored.get(i)))
			.flatMap(Optional::stream)
			.toList();
	}

	private Optional<StoreEntry> change(String operation, StoreKey key, Object... arguments) {
		return parse(key, run(operation, withIndexes(List.of(key)), arguments).get(0));
	}

	/**
	 * Each entry's key, followed by its index key. An unnamed entry is not indexed, since
	 * a listing always reads it, so its own key is repeated.
	 */
	private List<String> withIndexes(List<StoreKey> keys) {
		return keys.stream()
			.flatMap((key) -> Stream.of(location(key), key.name().isEmpty() ? location(key) : index(key)))
			.toList();
	}

	private List<String> run(String operation, List<String> keys, Object... arguments) {
		Object[] all = Stream
			.concat(Stream.of(operation, this.clock.millis(), this.reportsEvictionPolicy), Stream.of(arguments))
			.map(String::valueOf)
			.toArray();
		for (int attempt = 1;; attempt++) {
			try {
				return Objects.requireNonNull(this.redis.execute(SCRIPT, keys, all));
			}
			catch (RuntimeException ex) {
				// Not every client exception is translated to a DataAccessException.
				if (!isSlotMoving(ex) || attempt == MAX_ATTEMPTS || Thread.currentThread().isInterrupted()) {
					throw StoreFailures.unavailable("Redis", ex);
				}
				LockSupport.parkNanos(PAUSE.toNanos());
			}
		}
	}

	/**
	 * During resharding a Cluster rejects the script unexecuted, and the clients do not
	 * retry.
	 */
	private static boolean isSlotMoving(RuntimeException failure) {
		return isRefusal(failure, "TRYAGAIN");
	}

	private static boolean isRefusal(RuntimeException failure, String code) {
		return String.valueOf(NestedExceptionUtils.getMostSpecificCause(failure).getMessage()).contains(code);
	}

	private String index(StoreKey key) {
		return this.prefix + ":{" + key.kind() + ":" + key.owner() + "}";
	}

	private String location(StoreKey key) {
		return index(key) + ":" + key.name();
	}

	private static Optional<StoreEntry> parse(StoreKey key, String stored) {
		int colon = stored.indexOf(':');
		return (colon < 0) ? Optional.empty() : Optional.of(new StoreEntry(key, stored.substring(colon + 1),
				Instant.ofEpochMilli(Long.parseLong(stored, 0, colon, 10))));
	}

}
