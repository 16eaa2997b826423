package dev.authstarter.session.internal.lifecycle;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.client.IssuerRefusedException.Reason;
import dev.authstarter.internal.Events;
import dev.authstarter.internal.Json;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.SessionRefreshedEvent;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionSettings;
import dev.authstarter.session.internal.verification.RevocationCheck;
import dev.authstarter.session.internal.verification.SessionCache;
import dev.authstarter.session.internal.verification.SessionPrefetcher;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationEventPublisher;

/** Reads and writes session rows, and keeps this node's view of them in step. */
public final class SessionRepository {

	/** Somebody who may still sign in could keep a revocation going for ever. */
	private static final int MAX_PASSES = 20;

	private static final int MAX_FAILED_PASSES = 2;

	private static final Log logger = LogFactory.getLog(SessionRepository.class);

	private final AuthStore store;

	private final SessionCodec codec;

	private final Events events;

	private final SessionCache cache;

	private final ReplacedSessionIndex replacedSessionIndex;

	private final BrowserSessionIndex browsers;

	private final List<SessionHook> watchers = new CopyOnWriteArrayList<>();

	private final List<Dependents> dependents = new CopyOnWriteArrayList<>();

	private volatile boolean aliases;

	public SessionRepository(AuthStore store, SessionCodec codec, SessionSettings settings, Clock clock,
			ApplicationEventPublisher events) {
		this.store = store;
		this.codec = codec;
		this.events = new Events(events);
		this.replacedSessionIndex = new ReplacedSessionIndex(store, settings);
		this.browsers = new BrowserSessionIndex(store);
		this.cache = BulkSessionReader.cacheOn(store, SessionPrefetcher.thread(), settings.recheck(), clock);
	}

	public RevocationCheck revocationCheck() {
		return this.cache;
	}

	public void save(SessionRow row) {
		this.replacedSessionIndex.note(row);
		this.browsers.note(row);
		this.watchers.forEach((watcher) -> watcher.beforeSave(row));
		// The id is random, so an entry that is there already is this very write, sent
		// twice.
		this.store.putIfAbsent(key(row), Json.write(row), Instant.ofEpochSecond(row.expiresAt()));
	}

	/** Reads the store itself, never the cache. */
	public Optional<Snapshot> findSnapshot(String id) {
		return SessionIds.key(id).flatMap(this.store::get).flatMap(Snapshot::parse);
	}

	/**
	 * False if the row changed or was revoked since it was read, so a renewal never
	 * revives one.
	 */
	public boolean update(Snapshot before, SessionRow after) {
		if (after.expiresAt() > before.row().expiresAt()) {
			this.browsers.note(after);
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
	 * Stores a session and does what must go with that. If that fails or says no, the row
	 * is taken back: nobody has its token, or has been told of it.
	 */
	public boolean saveIf(SessionRow row, BooleanSupplier then) {
		save(row);
		return rollBackUnless(row, then);
	}

	/** The second half of {@link #saveIf}, for a row that is stored already. */
	public boolean rollBackUnless(SessionRow row, BooleanSupplier then) {
		boolean kept = false;
		try {
			kept = then.getAsBoolean();
			return kept;
		}
		finally {
			if (!kept) {
				tidy(() -> take(row.id(), new ArrayList<>()));
			}
		}
	}

	public boolean revoke(String id, SessionRevokedEvent.Reason reason) {
		if (!this.watchers.isEmpty()
				&& (reason == SessionRevokedEvent.Reason.SIGNED_OUT || reason == SessionRevokedEvent.Reason.REVOKED)) {
			findSnapshot(id).map(Snapshot::row).ifPresent(this::dismiss);
		}
		return revokeSessionOnly(id, reason);
	}

	/**
	 * Leaves the sign-in that the session came from, as when a client gives back its
	 * token.
	 */
	public boolean revokeSessionOnly(String id, SessionRevokedEvent.Reason reason) {
		List<SessionRow> ended = new ArrayList<>(1);
		try {
			return take(id, ended);
		}
		finally {
			announce(ended, reason);
		}
	}

	/** Revokes a session that a cookie named, unless its token was only borrowed. */
	public void revokeIfBrowserSession(String id, SessionRevokedEvent.Reason reason) {
		Optional<String> text = SessionIds.key(id).flatMap(this.store::get);
		if (text.isEmpty()) {
			// Another node ended it, and this one may not have heard.
			this.cache.evict(id);
		}
		else if (text.flatMap(SessionRow::parse).map(SessionRow::belongsToBrowser).orElse(true)) {
			revoke(id, reason);
		}
	}

	public int revokeAll(String subject, SessionRevokedEvent.Reason reason) {
		return revokeAll(subject, () -> idsOf(subject), reason);
	}

	private int revokeAll(String subject, Supplier<List<String>> live, SessionRevokedEvent.Reason reason) {
		AtomicInteger ended = new AtomicInteger();
		BestEffort.runAll(() -> endDependents(subject, null), () -> {
			ended.set(revokeEach(live, reason));
			BestEffort.forEach(this.dependents, (some) -> some.afterRevokeAll(subject));
		});
		return ended.get();
	}

	/**
	 * Ends the chosen sessions of a subject but one, and whatever would yield new ones.
	 */
	public void revokeOthers(String subject, @Nullable SessionRow kept, Predicate<SessionRow> chosen) {
		BestEffort.runAll(() -> endDependents(subject, kept),
				() -> revokeEach(() -> idsOf(subject, chosen.and((row) -> kept == null || !row.id().equals(kept.id()))),
						SessionRevokedEvent.Reason.REVOKED));
	}

	/**
	 * Ends one session from elsewhere than its device, which may be in a thief's hands.
	 */
	public boolean revokeRemotely(String id) {
		AtomicBoolean ended = new AtomicBoolean();
		BestEffort.runAll(() -> {
			if (!this.dependents.isEmpty()) {
				findSnapshot(id).map(Snapshot::row)
					.filter(SessionDevices::isDevice)
					.ifPresent((row) -> deviceSignedOut(row.subject()));
			}
		}, () -> ended.set(revoke(id, SessionRevokedEvent.Reason.REVOKED)));
		return ended.get();
	}

	List<String> rememberedBrowsersOf(String subject) {
		return this.dependents.stream().flatMap((some) -> some.rememberedBrowsers(subject).stream()).toList();
	}

	/** The live sessions that {@code replace} has moved from the subject to another. */
	Stream<SessionRow> heirsOf(String subject) {
		return this.replacedSessionIndex.ofSubject(subject)
			.stream()
			.flatMap((id) -> findSnapshot(id).stream())
			.map(Snapshot::row);
	}

	/** Ends sessions until a listing finds none. */
	void revokeListed(Supplier<Stream<SessionRow>> listing, SessionRevokedEvent.Reason reason) {
		revokeEach(() -> listing.get().map(SessionRow::id).toList(), reason);
	}

	void dismiss(SessionRow row) {
		this.watchers.forEach((watcher) -> watcher.beforeSignOut(row));
	}

	void deviceSignedOut(String subject) {
		BestEffort.forEach(this.dependents, (some) -> some.beforeDeviceSignOut(subject));
	}

	/** Ends every session that came from a browser's sign-ins. */
	public void revokeByBrowser(String browser, SessionRevokedEvent.Reason reason) {
		revokeEach(() -> idsFrom(browser).toList(), reason);
	}

	/** The live sessions that came from a browser's sign-ins. */
	public Stream<SessionRow> findByBrowser(String browser) {
		return this.browsers.ids(browser).stream().flatMap((id) -> findSnapshot(id).stream()).map(Snapshot::row);
	}

	public boolean existsByBrowser(String browser) {
		return idsFrom(browser).findAny().isPresent();
	}

	private Stream<String> idsFrom(String browser) {
		return this.browsers.ids(browser).stream().filter((id) -> findSnapshot(id).isPresent());
	}

	public void addWatcher(SessionHook watcher) {
		this.watchers.add(watcher);
	}

	public void addDependents(Dependents more) {
		this.dependents.add(more);
	}

	private void endDependents(String subject, @Nullable SessionRow kept) {
		BestEffort.forEach(this.dependents, (some) -> some.beforeRevokeAll(subject, kept));
	}

	/**
	 * Also ends the sessions that began under the subject, and that {@code replace} has
	 * since given another.
	 */
	public void revokeByOriginalSubject(String subject, SessionRevokedEvent.Reason reason) {
		revokeAll(subject, () -> idsThatBeganAs(subject), reason);
	}

	public boolean existsByOriginalSubject(String subject) {
		return !idsThatBeganAs(subject).isEmpty();
	}

	/**
	 * Looks again until it finds none, since a session that is replaced meanwhile has a
	 * new id. A call that fails spares no other session and gets a second try. Listeners
	 * are told last, so that a slow one keeps no session alive.
	 */
	private int revokeEach(Supplier<List<String>> live, SessionRevokedEvent.Reason reason) {
		List<SessionRow> ended = new ArrayList<>();
		Set<String> pending = new LinkedHashSet<>();
		int failedPasses = 0;
		try {
			for (int pass = 1; pass <= MAX_PASSES; pass++) {
				try {
					pending.addAll(live.get());
					// A first listing can fall between the new row and the old one's
					// removal, and show neither.
					if (pending.isEmpty() && pass - failedPasses > 1) {
						break;
					}
					takeEach(pending, ended);
				}
				catch (StoreUnavailableException ex) {
					if (++failedPasses == MAX_FAILED_PASSES || pass == MAX_PASSES) {
						throw ex;
					}
				}
			}
			return ended.size();
		}
		finally {
			announce(ended, reason);
		}
	}

	/** Leaves in the set those that the store failed on. */
	private void takeEach(Set<String> ids, List<SessionRow> ended) {
		BestEffort.forEach(List.copyOf(ids), (id) -> {
			take(id, ended);
			ids.remove(id);
		});
	}

	/** Removes a session and those that were made from its token. */
	private boolean take(String id, List<SessionRow> ended) {
		Optional<StoreKey> key = SessionIds.key(id);
		Optional<String> taken;
		try {
			taken = key.flatMap(this.store::take);
		}
		finally {
			this.cache.evict(id);
		}
		SessionRow row = taken.flatMap(SessionRow::parse).orElse(null);
		if (row != null) {
			ended.add(row);
			tidy(() -> this.replacedSessionIndex.forget(row));
			tidy(() -> this.browsers.forget(row));
		}
		// With no row, this may be the second try at a revocation that stopped here.
		if ((row != null) ? row.delivery() == SessionRow.Delivery.TOKEN && !row.belongsToBrowser() : key.isPresent()) {
			this.replacedSessionIndex.ofSession(id).forEach((heir) -> take(heir, ended));
		}
		return taken.isPresent();
	}

	private static void tidy(Runnable removal) {
		try {
			removal.run();
		}
		catch (StoreUnavailableException ex) {
			logger.debug("An entry that is of no use was left to expire", ex);
		}
	}

	private void announce(List<SessionRow> ended, SessionRevokedEvent.Reason reason) {
		this.watchers.forEach((watcher) -> ended.forEach(watcher::afterRevoke));
		ended.forEach((row) -> this.events.publish(new Revoked(info(row), reason)));
	}

	private List<String> idsThatBeganAs(String subject) {
		return Stream
			.concat(idsOf(subject).stream(),
					this.replacedSessionIndex.ofSubject(subject).stream().filter((id) -> findSnapshot(id).isPresent()))
			.toList();
	}

	/** By their keys, so that a damaged row is among them. */
	private List<String> idsOf(String subject) {
		return entriesOf(subject).map((entry) -> entry.key().owner() + entry.key().name()).toList();
	}

	private List<String> idsOf(String subject, Predicate<SessionRow> chosen) {
		return findBySubject(subject).filter(chosen).map(SessionRow::id).toList();
	}

	public List<SessionInfo> list(String subject) {
		return findBySubject(subject).map(this::info)
			.sorted(Comparator.comparing(SessionInfo::createdAt).reversed())
			.toList();
	}

	public Stream<SessionRow> findBySubject(String subject) {
		return entriesOf(subject).flatMap((entry) -> SessionRow.parse(entry.value()).stream());
	}

	private Stream<StoreEntry> entriesOf(String subject) {
		Stream<StoreEntry> own = this.store.list(SessionIds.KIND, SessionIds.owner(subject)).stream();
		return this.aliases ? Stream.concat(own, this.replacedSessionIndex.aliasedRows(subject)) : own;
	}

	/**
	 * For a store with {@link ImportedSessionRepository}. It costs each listing another
	 * read.
	 */
	public void followAliases() {
		this.aliases = true;
	}

	public void publishRefreshed(SessionRow row) {
		this.events.publish(new Refreshed(info(row)));
	}

	public SessionInfo info(SessionRow row) {
		return new DefaultSessionInfo(row, this.codec);
	}

	static StoreKey key(SessionRow row) {
		return SessionIds.key(row.id()).orElseThrow();
	}

	/** A row with the exact text that a compare-and-set needs. */
	public record Snapshot(SessionRow row, String text) {

		static Optional<Snapshot> parse(String text) {
			return SessionRow.parse(text).map((row) -> new Snapshot(row, text));
		}

		@Override
		public String toString() {
			return this.row.toString();
		}

	}

	/**
	 * What is no session yet but could become one, such as a sign-in that waits at a
	 * gate.
	 */
	public interface Dependents {

		/**
		 * Ends a subject's.
		 * @param kept the one session of the subject that goes on, if there is one
		 */
		void beforeRevokeAll(String subject, @Nullable SessionRow kept);

		/** Before one of the subject's devices is signed out from elsewhere. */
		default void beforeDeviceSignOut(String subject) {
		}

		/** The browsers in which the subject's own sign-in is remembered. */
		default List<String> rememberedBrowsers(String subject) {
			return List.of();
		}

		/** For what must stay for as long as any of the subject's sessions does. */
		default void afterRevokeAll(String subject) {
		}

	}

	private record Revoked(SessionInfo session, Reason reason) implements SessionRevokedEvent {
	}

	private record Refreshed(SessionInfo session) implements SessionRefreshedEvent {
	}

}
