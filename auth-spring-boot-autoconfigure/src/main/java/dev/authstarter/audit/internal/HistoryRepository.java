package dev.authstarter.audit.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

import dev.authstarter.event.internal.DefaultAuthEvent;
import dev.authstarter.event.internal.DefaultAuthEvent.Field;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;

/**
 * Stores each subject's history under its pseudonym, a keyed hash. Every event is an
 * entry of its own, so concurrent writers never conflict and the store enforces the
 * retention.
 * <p>
 * A writer adds its entry and then lists the history. A deletion adds a marker and then
 * lists it. So at least one of the two sees the other, and removes the entry.
 */
final class HistoryRepository {

	private static final String KIND = "audit";

	/** The entry that resolves the pseudonym in other subjects' histories. */
	private static final String SUBJECT = "subject";

	private static final String DELETED = "deleted";

	/** Longer than any sign-in or impersonation that was under way at the deletion. */
	private static final Duration DELETED_LIFETIME = Duration.ofDays(1);

	/** Orders this node's events of one millisecond. */
	private final AtomicInteger sequence = new AtomicInteger();

	private final AuthStore store;

	private final Pseudonyms pseudonyms;

	private final Duration retention;

	private final Clock clock;

	HistoryRepository(AuthStore store, Pseudonyms pseudonyms, Duration retention, Clock clock) {
		this.store = store;
		this.pseudonyms = pseudonyms;
		this.retention = retention;
		this.clock = clock;
	}

	String pseudonymOf(String subject) {
		return this.pseudonyms.of(subject);
	}

	/** Empty once the account has been deleted. */
	Optional<String> findSubject(String pseudonym) {
		return this.store.get(new StoreKey(KIND, pseudonym, SUBJECT));
	}

	/** A new key, whose name sorts by time within its category. */
	StoreKey nextKey(String subject, HistoryCategory category, Instant time) {
		return new StoreKey(KIND, pseudonymOf(subject), category.prefix() + String.format(Locale.ROOT, "%012x%08x%s",
				time.toEpochMilli(), this.sequence.incrementAndGet(), Bytes.randomText(6)));
	}

	/** Lets other histories name the subject. Call it before {@link #add}. */
	void saveSubject(String subject) {
		StoreKey key = new StoreKey(KIND, pseudonymOf(subject), SUBJECT);
		if (!this.store.replace(key, subject, subject, expiry())) {
			this.store.putIfAbsent(key, subject, expiry());
		}
	}

	/**
	 * Adds an entry, and removes the oldest ones of its category beyond the limit.
	 * @param existsAgain asked if the account was deleted recently. Unless it has been
	 * created again, the history is left empty
	 */
	void add(StoreKey key, HistoryCategory category, Map<String, String> fields, BooleanSupplier existsAgain) {
		this.store.putIfAbsent(key, Json.write(fields), expiry());
		List<StoreKey> keys = keysOf(key.owner());
		if (keys.contains(new StoreKey(KIND, key.owner(), DELETED)) && !existsAgain.getAsBoolean()) {
			removeAll(keys);
			return;
		}
		keys.stream()
			.filter((other) -> other.name().startsWith(category.prefix()))
			.sorted(Comparator.comparing(StoreKey::name).reversed())
			.skip(category.limit())
			.forEach(this::remove);
	}

	void remove(StoreKey key) {
		this.store.take(key);
	}

	/** The subjects' entries, newest first. */
	List<Entry> findAll(Collection<String> subjects) {
		// The retention may have been shortened since an entry was written.
		Instant oldest = this.clock.instant().minus(this.retention);
		return subjects.stream()
			.distinct()
			.flatMap((subject) -> this.store.list(KIND, pseudonymOf(subject))
				.stream()
				.flatMap((stored) -> Entry.parse(stored).stream()))
			.filter((entry) -> entry.event().time().isAfter(oldest))
			.sorted(Comparator.comparing(Entry::position).reversed())
			.toList();
	}

	/** Makes {@link #add} discard the events that are still on their way. */
	void markDeleted(String subject) {
		StoreKey key = new StoreKey(KIND, pseudonymOf(subject), DELETED);
		Instant expiry = this.clock.instant().plus(DELETED_LIFETIME);
		if (!this.store.putIfAbsent(key, "", expiry)) {
			this.store.replace(key, "", "", expiry);
		}
	}

	/** The moved entries keep their names and expiry. */
	void move(String from, String to) {
		for (StoreEntry stored : this.store.list(KIND, pseudonymOf(from))) {
			Entry.parse(stored).ifPresent((entry) -> {
				DefaultAuthEvent event = entry.event()
					.map(Field.SUBJECT, (subject) -> subject.equals(stored.key().owner()) ? pseudonymOf(to) : subject);
				this.store.putIfAbsent(new StoreKey(KIND, pseudonymOf(to), stored.key().name()),
						Json.write(event.toMap()), stored.expiresAt());
				remove(stored.key());
			});
		}
	}

	void delete(String subject) {
		removeAll(keysOf(pseudonymOf(subject)));
	}

	private List<StoreKey> keysOf(String pseudonym) {
		return this.store.list(KIND, pseudonym).stream().map(StoreEntry::key).toList();
	}

	private void removeAll(List<StoreKey> keys) {
		keys.stream().filter((key) -> !key.name().equals(DELETED)).forEach(this::remove);
	}

	private Instant expiry() {
		return this.clock.instant().plus(this.retention);
	}

	/**
	 * An event as it is stored.
	 *
	 * @param position sorts by time
	 * @param event the event, with pseudonyms as its subject and actor
	 */
	record Entry(String position, DefaultAuthEvent event) {

		private static Optional<Entry> parse(StoreEntry stored) {
			String name = stored.key().name();
			return Optional.of(stored.value())
				.filter((value) -> name.contains("-"))
				.flatMap(Json::readObject)
				.flatMap(DefaultAuthEvent::fromMap)
				.map((event) -> new Entry(name.substring(name.indexOf('-') + 1), event));
		}

	}

}
