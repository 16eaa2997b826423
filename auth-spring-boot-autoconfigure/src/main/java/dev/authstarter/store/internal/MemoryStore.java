package dev.authstarter.store.internal;

import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import org.jspecify.annotations.Nullable;

public final class MemoryStore implements AuthStore, Sweepable {

	private final ConcurrentHashMap<StoreKey, Map<String, StoreEntry>> owners = new ConcurrentHashMap<>();

	private final Clock clock;

	public MemoryStore(Clock clock) {
		this.clock = clock;
	}

	@Override
	public Optional<String> get(StoreKey key) {
		return live(this.owners.getOrDefault(ownerOf(key), Map.of()).get(key.name())).map(StoreEntry::value);
	}

	@Override
	public boolean putIfAbsent(StoreKey key, String value, Instant expiresAt) {
		return update(key, (old) -> old.or(() -> entry(key, value, expiresAt))).before().isEmpty();
	}

	@Override
	public boolean replace(StoreKey key, String expected, String value, Instant expiresAt) {
		Predicate<Optional<StoreEntry>> matches = (old) -> old.isPresent() && old.get().value().equals(expected);
		return matches.test(update(key, (old) -> matches.test(old) ? entry(key, value, expiresAt) : old).before());
	}

	@Override
	public Optional<String> take(StoreKey key) {
		return update(key, (old) -> Optional.empty()).before().map(StoreEntry::value);
	}

	@Override
	public StoreEntry increment(StoreKey key, long delta, Instant expiresAt) {
		return update(key, (old) -> {
			long count = old.map((entry) -> Long.parseLong(entry.value())).orElse(0L) + delta;
			return entry(key, Long.toString(Math.max(count, 0)), old.map(StoreEntry::expiresAt).orElse(expiresAt));
		}).after().orElseThrow();
	}

	@Override
	public List<StoreEntry> list(String kind, String owner) {
		return this.owners.getOrDefault(StoreKey.of(kind, owner), Map.of())
			.values()
			.stream()
			.filter(this::isLive)
			.toList();
	}

	@Override
	public void forEach(Consumer<StoreEntry> action) {
		all().filter(this::isLive).forEach(action);
	}

	@Override
	public int sweep(int limit) {
		List<StoreEntry> expired = all().filter((entry) -> !isLive(entry)).limit(limit).toList();
		expired.forEach((entry) -> update(entry.key(), UnaryOperator.identity()));
		return expired.size();
	}

	private Stream<StoreEntry> all() {
		return this.owners.values().stream().flatMap((entries) -> entries.values().stream());
	}

	private Change update(StoreKey key, UnaryOperator<Optional<StoreEntry>> operation) {
		Change[] change = new Change[1];
		this.owners.compute(ownerOf(key), (owner, existing) -> {
			Map<String, StoreEntry> entries = (existing != null) ? existing : new ConcurrentHashMap<>(2);
			Optional<StoreEntry> before = live(entries.get(key.name()));
			Optional<StoreEntry> after = operation.apply(before);
			after.ifPresentOrElse((entry) -> entries.put(key.name(), entry), () -> entries.remove(key.name()));
			change[0] = new Change(before, after);
			return entries.isEmpty() ? null : entries;
		});
		return change[0];
	}

	private Optional<StoreEntry> live(@Nullable StoreEntry entry) {
		return Optional.ofNullable(entry).filter(this::isLive);
	}

	private boolean isLive(StoreEntry entry) {
		return entry.expiresAt().toEpochMilli() > this.clock.millis();
	}

	private static Optional<StoreEntry> entry(StoreKey key, String value, Instant expiresAt) {
		return Optional.of(new StoreEntry(key, value, expiresAt.truncatedTo(ChronoUnit.MILLIS)));
	}

	private static StoreKey ownerOf(StoreKey key) {
		return key.name().isEmpty() ? key : StoreKey.of(key.kind(), key.owner());
	}

	private record Change(Optional<StoreEntry> before, Optional<StoreEntry> after) {
	}

}
