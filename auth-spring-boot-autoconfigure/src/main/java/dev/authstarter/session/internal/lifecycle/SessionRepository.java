package dev.authstarter.session.internal.lifecycle;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.internal.Events;
import dev.authstarter.internal.Json;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.SessionRefreshedEvent;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionSettings;
import dev.authstarter.session.internal.verification.SessionCache;
import dev.authstarter.session.internal.verification.SessionPrefetcher;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.BulkReadStore;
import dev.authstarter.store.internal.PeriodicTask;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Stores and finds session rows, and keeps their indexes and this node's cache up to
 * date. Its finders read the store, never the cache. Create sessions with
 * {@link SessionIssuer} and end them with {@link SessionRevoker}.
 */
public final class SessionRepository {

	private static final Log logger = LogFactory.getLog(SessionRepository.class);

	private final AuthStore store;

	private final SessionCodec codec;

	private final Supplier<List<SessionHook>> hooks;

	private final Events events;

	private final SessionCache cache;

	private final SessionIndex index;

	private final SessionLineages lineages;

	public SessionRepository(AuthStore store, SessionCodec codec, SessionSettings settings,
			Supplier<List<SessionHook>> hooks, Events events, Clock clock) {
		this.store = store;
		this.codec = codec;
		this.hooks = hooks;
		this.events = events;
		this.cache = createCache(store, PeriodicTask.singleThread("auth-read-ahead-", Duration.ofSeconds(1)),
				settings.recheck(), clock);
		this.index = new SessionIndex(store, settings);
		this.lineages = new SessionLineages(store, settings);
	}

	/** An application's own store has no bulk reads, so its cache does not prefetch. */
	static SessionCache createCache(AuthStore store, Executor executor, Duration recheck, Clock clock) {
		SessionPrefetcher prefetcher = (store instanceof BulkReadStore bulk)
				? new SessionPrefetcher(bulk, (id) -> SessionIds.key(id).orElseThrow(), executor, recheck, clock)
				: null;
		return new SessionCache((id) -> SessionIds.key(id).flatMap(store::get), prefetcher, recheck, clock);
	}

	public SessionCache cache() {
		return this.cache;
	}

	public SessionLineages lineages() {
		return this.lineages;
	}

	void save(SessionRow row) {
		this.index.add(row);
		// An impersonation says nothing about how its subject signs in.
		if (row.actor() == null) {
			this.hooks.get().forEach((hook) -> hook.beforeSave(row));
		}
		// The id is random, so an existing entry can only be a retry of this write.
		this.store.putIfAbsent(key(row), Json.write(row), Instant.ofEpochSecond(row.expiresAt()));
	}

	/**
	 * Removes a newly saved row if the condition is false or throws. No event is
	 * published, since its token has not been handed out.
	 */
	public boolean rollBackUnless(SessionRow row, BooleanSupplier condition) {
		boolean kept = false;
		try {
			kept = condition.getAsBoolean();
			return kept;
		}
		finally {
			if (!kept) {
				cleanUp(() -> delete(row.id(), new ArrayList<>()));
				afterRollBack(row);
			}
		}
	}

	/**
	 * Lets the hooks undo their {@link SessionHook#beforeSave}, once a refused session is
	 * gone.
	 */
	public void afterRollBack(SessionRow row) {
		this.hooks.get().forEach((hook) -> cleanUp(() -> hook.afterRollBack(row)));
	}

	/**
	 * Compare-and-set, so that a renewal never restores a revoked session.
	 * @return false if the row has changed or was revoked since it was read
	 */
	public boolean update(Snapshot before, SessionRow after) {
		if (after.expiresAt() > before.row().expiresAt()) {
			this.index.extend(after);
		}
		try {
			return this.store.replace(key(after), before.text(), Json.write(after),
					Instant.ofEpochSecond(after.expiresAt()));
		}
		finally {
			this.cache.evict(after.id());
		}
	}

	/**
	 * Deletes a session, and the cookie sessions that were derived from its token.
	 * @param deleted receives each deleted row, even if a later step throws
	 */
	boolean delete(String id, List<SessionRow> deleted) {
		Optional<StoreKey> key = SessionIds.key(id);
		Optional<String> text;
		try {
			text = key.flatMap(this.store::take);
		}
		finally {
			this.cache.evict(id);
		}
		SessionRow row = text.flatMap(SessionRow::parse).orElse(null);
		if (row != null) {
			deleted.add(row);
			cleanUp(() -> this.index.remove(row));
			// An impersonation that is left behind is refused, since its actor's session
			// is gone.
			Optional.ofNullable(row.impersonationId()).ifPresent((started) -> cleanUp(() -> delete(started, deleted)));
		}
		// A missing row may mean that an earlier attempt failed at this point.
		if ((row != null) ? row.delivery() == SessionRow.Delivery.TOKEN && !row.belongsToBrowser() : key.isPresent()) {
			this.index.derivedFrom(id).forEach((derived) -> delete(derived, deleted));
		}
		return text.isPresent();
	}

	private static void cleanUp(Runnable removal) {
		try {
			removal.run();
		}
		catch (StoreUnavailableException ex) {
			logger.debug("An unused store entry could not be removed, and is left to expire", ex);
		}
	}

	public Optional<SessionRow> findById(String id) {
		return findText(id).flatMap(SessionRow::parse);
	}

	/** Reads a row in order to {@link #update} it. */
	public Optional<Snapshot> findSnapshot(String id) {
		return findText(id).flatMap((text) -> SessionRow.parse(text).map((row) -> new Snapshot(row, text)));
	}

	Optional<String> findText(String id) {
		return SessionIds.key(id).flatMap(this.store::get);
	}

	public Stream<SessionRow> findBySubject(String subject) {
		Stream<SessionRow> own = entriesOf(subject).flatMap((entry) -> SessionRow.parse(entry.value()).stream());
		return Stream.concat(own, findAliased(subject));
	}

	/** Taken from the keys, so that unreadable rows are included. */
	Stream<String> findIdsBySubject(String subject) {
		Stream<String> own = entriesOf(subject).map((entry) -> entry.key().owner() + entry.key().name());
		return Stream.concat(own, findAliased(subject).map(SessionRow::id));
	}

	private Stream<StoreEntry> entriesOf(String subject) {
		return this.store.list(SessionIds.KIND, SessionIds.owner(subject)).stream();
	}

	private Stream<SessionRow> findAliased(String subject) {
		return this.hooks.get().stream().flatMap((hook) -> findAll(hook.aliasedSessionIds(subject)));
	}

	/** The sessions that {@code replace} has moved from this subject to another. */
	Stream<SessionRow> findMovedFrom(String subject) {
		return findAll(this.index.movedFrom(subject));
	}

	/** The subject's sessions, and those that began as the subject's. */
	Stream<String> findIdsByOriginalSubject(String subject) {
		return Stream.concat(findIdsBySubject(subject), findMovedFrom(subject).map(SessionRow::id));
	}

	public boolean existsByOriginalSubject(String subject) {
		return findIdsByOriginalSubject(subject).findAny().isPresent();
	}

	/** The sessions that were created by sign-ins in one browser, of any subject. */
	public Stream<SessionRow> findByBrowser(String browser) {
		return findAll(this.index.inBrowser(browser));
	}

	public boolean existsByBrowser(String browser) {
		return findByBrowser(browser).findAny().isPresent();
	}

	private Stream<SessionRow> findAll(List<String> ids) {
		return ids.stream().flatMap((id) -> findById(id).stream());
	}

	public List<SessionInfo> list(String subject) {
		return findBySubject(subject).map(this::info)
			.sorted(Comparator.comparing(SessionInfo::createdAt).reversed())
			.toList();
	}

	public SessionInfo info(SessionRow row) {
		return new DefaultSessionInfo(row, this.codec);
	}

	public void publishRefreshed(SessionRow row) {
		this.events.publish(new Refreshed(info(row)));
	}

	static StoreKey key(SessionRow row) {
		return SessionIds.key(row.id()).orElseThrow();
	}

	/** A row with its stored text, which a compare-and-set needs. */
	public record Snapshot(SessionRow row, String text) {

		@Override
		public String toString() {
			return this.row.toString();
		}

	}

	private record Refreshed(SessionInfo session) implements SessionRefreshedEvent {
	}

}
