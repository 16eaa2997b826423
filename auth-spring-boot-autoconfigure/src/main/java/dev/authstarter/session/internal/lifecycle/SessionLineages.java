package dev.authstarter.session.internal.lifecycle;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Bytes;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionSettings;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.BulkReadStore;
import org.jspecify.annotations.Nullable;

/**
 * Finds the session that has taken the place of another. A lineage is a session and those
 * that succeeded it within one subject, through {@code replace}, a step-up or a
 * re-authentication.
 * <p>
 * Their ids differ only in the last eight characters. So any of them leads to the current
 * one through the subject's rows, however many lie between, and nothing extra is stored.
 */
public final class SessionLineages {

	/** The owner and 48 random bits, which need to be unique only within one subject. */
	private static final int LENGTH = SessionIds.OWNER_LENGTH + 8;

	private static final String BROKEN = "session-lineage-broken";

	private final AuthStore store;

	private final SessionSettings settings;

	SessionLineages(AuthStore store, SessionSettings settings) {
		this.store = store;
		this.settings = settings;
	}

	/** What the ids of one lineage have in common. */
	public static String of(String id) {
		return (id.length() == SessionIds.LENGTH) ? id.substring(0, LENGTH) : id;
	}

	/**
	 * The draft as the successor of a session. It is unchanged if that session has
	 * another subject.
	 * @param predecessorId null if there is none
	 */
	public static SessionRow asSuccessor(SessionRow draft, @Nullable String predecessorId) {
		if (predecessorId == null || !hasSameSubject(draft, predecessorId)) {
			return draft;
		}
		return new SessionRow(of(predecessorId) + draft.id().substring(LENGTH), draft.subject(), draft.type(),
				draft.properties(), draft.delivery(), draft.ttl(), draft.createdAt(), draft.renewedAt(),
				draft.expiresAt(), draft.source(), draft.superseded(), draft.grant(), draft.ancestry());
	}

	static boolean hasSameSubject(SessionRow row, String id) {
		return SessionIds.key(id).filter((key) -> row.id().startsWith(key.owner())).isPresent();
	}

	/**
	 * Stops earlier ids from leading to this session, because its predecessor ended
	 * before it could take over.
	 */
	void markBroken(SessionRow successor) {
		long end = successor.createdAt() + this.settings.maxLifetime().toSeconds();
		this.store.putIfAbsent(brokenKey(successor.id()), "broken",
				Instant.ofEpochSecond(Math.min(end, AuthStore.NEVER.getEpochSecond())));
	}

	/** For each id, its session or that session's successor. Ended ones are left out. */
	public Map<String, SessionRow> findCurrent(Collection<String> ids) {
		List<StoreKey> keys = ids.stream().distinct().flatMap((id) -> SessionIds.key(id).stream()).toList();
		List<Optional<String>> texts = read(keys);
		Map<String, Map<String, String>> rowsByOwner = new HashMap<>();
		Map<String, SessionRow> current = new HashMap<>();
		for (int i = 0; i < keys.size(); i++) {
			String owner = keys.get(i).owner();
			String id = owner + keys.get(i).name();
			texts.get(i)
				.or(() -> findInLineage(id, rowsByOwner.computeIfAbsent(owner, this::rowsOf)))
				.flatMap(SessionRow::parse)
				.ifPresent((row) -> current.put(id, row));
		}
		return current;
	}

	private List<Optional<String>> read(List<StoreKey> keys) {
		if (!(this.store instanceof BulkReadStore bulk && bulk.supportsBulkReads())) {
			return keys.stream().map(this.store::get).toList();
		}
		List<Optional<String>> texts = new ArrayList<>();
		for (int from = 0; from < keys.size(); from += BulkReadStore.MAX_KEYS) {
			texts.addAll(bulk.getAll(keys.subList(from, Math.min(from + BulkReadStore.MAX_KEYS, keys.size()))));
		}
		return texts;
	}

	/** Looks for the id itself first, since a bulk read may miss a row that exists. */
	private Optional<String> findInLineage(String id, Map<String, String> rows) {
		return Optional.ofNullable(rows.get(id))
			.or(() -> rows.entrySet()
				.stream()
				.filter((row) -> row.getKey().startsWith(of(id)))
				.map(Map.Entry::getValue)
				.findAny()
				.filter((text) -> this.store.get(brokenKey(id)).isEmpty()));
	}

	/** One query that races with a replacement can miss both the old row and the new. */
	private Map<String, String> rowsOf(String owner) {
		Map<String, String> rows = new HashMap<>();
		for (int pass = 0; pass < 2; pass++) {
			this.store.list(SessionIds.KIND, owner)
				.forEach((entry) -> rows.put(owner + entry.key().name(), entry.value()));
		}
		return rows;
	}

	private static StoreKey brokenKey(String id) {
		return StoreKey.of(BROKEN, Bytes.digest(of(id)));
	}

}
