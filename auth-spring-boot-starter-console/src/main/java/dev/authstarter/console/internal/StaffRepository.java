package dev.authstarter.console.internal;

import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.account.AccountData;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which subjects have held the console's authority, so that they are known to
 * be staff while they are signed out.
 */
final class StaffRepository implements AccountData {

	private static final String KIND = "console-staff";

	private final AuthStore store;

	StaffRepository(AuthStore store) {
		this.store = store;
	}

	/** Losing a race is harmless, since the winner has stored an equivalent entry. */
	void save(SessionRow row, Instant now) {
		StoreKey key = key(row);
		String json = Json.write(new Entry(row.type(), row.properties(), now.getEpochSecond()));
		Optional<String> earlier = this.store.get(key);
		if (earlier.isEmpty() || !this.store.replace(key, earlier.get(), json, AuthStore.NEVER)) {
			this.store.putIfAbsent(key, json, AuthStore.NEVER);
		}
	}

	/** The entry of an earlier session that was obtained in the same way as this one. */
	Optional<Entry> findEquivalent(SessionRow row) {
		return this.store.get(key(row)).map((json) -> Json.read(json, Entry.class));
	}

	List<Entry> findAll(String subject) {
		return entries(subject).stream().map((entry) -> Json.read(entry.value(), Entry.class)).toList();
	}

	@Override
	public void delete(String subject) {
		entries(subject).forEach((entry) -> this.store.take(entry.key()));
	}

	@Override
	public Map<String, ?> export(String subject) {
		return findAll(subject).stream()
			.map(Entry::heldAt)
			.max(Comparator.naturalOrder())
			.map((time) -> Map.of("consoleAuthorityHeldAt", Instant.ofEpochSecond(time).toString()))
			.orElse(Map.of());
	}

	private List<StoreEntry> entries(String subject) {
		return this.store.list(KIND, Bytes.digest(subject));
	}

	/** A handler may grant the authority only for some providers or clients. */
	private static StoreKey key(SessionRow row) {
		List<@Nullable Object> origin = Arrays.asList(row.type(), row.source().provider(), row.source().clientId(),
				row.ancestry() != null);
		return new StoreKey(KIND, Bytes.digest(row.subject()), Bytes.digest(Json.write(origin)));
	}

	/**
	 * The latest session record that had the authority.
	 *
	 * @param heldAt epoch seconds
	 */
	record Entry(String type, String properties, long heldAt) {

	}

}
