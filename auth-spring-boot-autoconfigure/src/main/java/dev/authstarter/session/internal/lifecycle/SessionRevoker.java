package dev.authstarter.session.internal.lifecycle;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.account.AccountData;
import dev.authstarter.internal.Events;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.SessionRevokedEvent.Reason;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.store.StoreUnavailableException;
import org.jspecify.annotations.Nullable;

/**
 * Ends sessions, together with whatever the {@link SessionHook} and {@link AccountData}
 * beans keep that could start new ones, and publishes {@link SessionRevokedEvent}.
 */
public final class SessionRevoker {

	/** Bounds a revocation that races with somebody who keeps signing in. */
	private static final int MAX_PASSES = 20;

	private static final int MAX_FAILED_PASSES = 2;

	private final SessionRepository sessions;

	private final Supplier<List<SessionHook>> hooks;

	private final Supplier<List<AccountData>> accountData;

	private final Events events;

	public SessionRevoker(SessionRepository sessions, Supplier<List<SessionHook>> hooks,
			Supplier<List<AccountData>> accountData, Events events) {
		this.sessions = sessions;
		this.hooks = hooks;
		this.accountData = accountData;
		this.events = events;
	}

	/**
	 * Ends one session. A sign-out or an explicit revocation also ends its browser's
	 * single sign-on.
	 * @return whether the session existed
	 */
	public boolean revoke(String id, Reason reason) {
		if (reason == Reason.SIGNED_OUT || reason == Reason.REVOKED) {
			this.sessions.findById(id).ifPresent(this::beforeSignOut);
		}
		return revokeSessionOnly(id, reason);
	}

	/** Leaves single sign-on alone, as when a client revokes its own token. */
	public boolean revokeSessionOnly(String id, Reason reason) {
		List<SessionRow> revoked = new ArrayList<>(1);
		try {
			return this.sessions.delete(id, revoked);
		}
		finally {
			afterRevoke(revoked, reason);
		}
	}

	/** Ends a session that a cookie named, unless it is a bearer token put there. */
	public void revokeIfBrowserSession(String id, Reason reason) {
		Optional<String> text = this.sessions.findText(id);
		if (text.isEmpty()) {
			// Another node has revoked it, and this node's cache may not know yet.
			this.sessions.cache().evict(id);
		}
		else if (text.flatMap(SessionRow::parse).map(SessionRow::belongsToBrowser).orElse(true)) {
			revoke(id, reason);
		}
	}

	/**
	 * Ends the session that a replacement takes over from. Call it once the replacement
	 * is stored, so that a concurrent revocation finds at least one of the two.
	 * @param replacedId null if there is none to end
	 * @return false if the replacement must be discarded, because that session, or the
	 * bearer token from which it is derived, has ended
	 */
	public boolean revokeReplaced(SessionRow replacement, @Nullable String replacedId) {
		String borrowedId = (replacement.ancestry() != null) ? replacement.ancestry().borrowedId() : null;
		return (borrowedId == null || this.sessions.findById(borrowedId).isPresent())
				&& (replacedId == null || revoke(replacedId, Reason.REPLACED));
	}

	/**
	 * Ends the session whose lineage a stored sign-in continues. If it has ended since
	 * {@link SessionIssuer#asSuccessor}, the sign-in stands but keeps none of its
	 * connections open.
	 */
	public void revokePredecessor(SessionRow successor, Collection<String> replacedIds) {
		String lineage = SessionLineages.of(successor.id());
		List<String> earlier = replacedIds.stream().filter((id) -> SessionLineages.of(id).equals(lineage)).toList();
		if (!earlier.isEmpty() && earlier.stream().noneMatch((id) -> revoke(id, Reason.REPLACED))) {
			this.sessions.lineages().markBroken(successor);
		}
	}

	/** Ends one session from outside its device, which may have been stolen. */
	boolean revokeRemotely(String id) {
		AtomicBoolean existed = new AtomicBoolean();
		BestEffort.runAll(
				() -> this.sessions.findById(id)
					.filter(SessionDevices::isDevice)
					.ifPresent((row) -> beforeDeviceSignOut(row.subject())),
				() -> existed.set(revoke(id, Reason.REVOKED)));
		return existed.get();
	}

	public int revokeAll(String subject, Reason reason) {
		return revokeAll(subject, () -> this.sessions.findIdsBySubject(subject), reason);
	}

	/** Also ends the sessions that {@code replace} has moved to another subject. */
	public void revokeByOriginalSubject(String subject, Reason reason) {
		revokeAll(subject, () -> this.sessions.findIdsByOriginalSubject(subject), reason);
	}

	/**
	 * As {@link #revokeByOriginalSubject}, but keeps one session and its single sign-on.
	 */
	public void revokeAllExcept(String subject, SessionRow kept, Reason reason) {
		BestEffort.runAll(() -> beforeRevokeAll(subject, kept),
				() -> revokeUntilNoneLeft(
						() -> this.sessions.findIdsByOriginalSubject(subject).filter((id) -> !id.equals(kept.id())),
						reason));
	}

	private int revokeAll(String subject, Supplier<Stream<String>> ids, Reason reason) {
		AtomicInteger count = new AtomicInteger();
		BestEffort.runAll(() -> beforeRevokeAll(subject, null), () -> {
			count.set(revokeUntilNoneLeft(ids, reason).size());
			BestEffort.forEach(this.hooks.get(), (hook) -> hook.afterRevokeAll(subject));
		});
		return count.get();
	}

	public void revokeOthers(String subject, @Nullable SessionRow kept, Predicate<SessionRow> filter) {
		Predicate<SessionRow> others = filter.and((row) -> kept == null || !row.id().equals(kept.id()));
		BestEffort.runAll(() -> beforeRevokeAll(subject, kept),
				() -> revokeFound(() -> this.sessions.findBySubject(subject).filter(others), Reason.REVOKED));
	}

	/** Returns the sessions that it ended. */
	public List<SessionRow> revokeByBrowser(String browser, Reason reason) {
		return revokeUntilNoneLeft(() -> this.sessions.findByBrowser(browser).map(SessionRow::id), reason);
	}

	void revokeFound(Supplier<Stream<SessionRow>> query, Reason reason) {
		revokeUntilNoneLeft(() -> query.get().map(SessionRow::id), reason);
	}

	/**
	 * Repeats the query until it is empty, since a session that is replaced meanwhile
	 * gets a new id. A failed store call is retried once. Listeners are called last, so
	 * that a slow one does not delay any revocation.
	 */
	private List<SessionRow> revokeUntilNoneLeft(Supplier<Stream<String>> query, Reason reason) {
		List<SessionRow> revoked = new ArrayList<>();
		Set<String> pending = new LinkedHashSet<>();
		int failedPasses = 0;
		try {
			for (int pass = 1; pass <= MAX_PASSES; pass++) {
				try {
					pending.addAll(query.get().toList());
					// One query that races with a replacement can miss both the old row
					// and the new one.
					if (pending.isEmpty() && pass - failedPasses > 1) {
						break;
					}
					deleteEach(pending, revoked);
				}
				catch (StoreUnavailableException ex) {
					if (++failedPasses == MAX_FAILED_PASSES || pass == MAX_PASSES) {
						throw ex;
					}
				}
			}
			return revoked;
		}
		finally {
			afterRevoke(revoked, reason);
		}
	}

	/** The ids that could not be deleted stay in the set. */
	private void deleteEach(Set<String> ids, List<SessionRow> revoked) {
		BestEffort.forEach(List.copyOf(ids), (id) -> {
			this.sessions.delete(id, revoked);
			ids.remove(id);
		});
	}

	void beforeSignOut(SessionRow row) {
		this.hooks.get().forEach((hook) -> hook.beforeSignOut(row));
	}

	void beforeDeviceSignOut(String subject) {
		BestEffort.forEach(this.hooks.get(), (hook) -> hook.beforeDeviceSignOut(subject));
	}

	private void beforeRevokeAll(String subject, @Nullable SessionRow kept) {
		String keptId = (kept != null) ? kept.id() : null;
		BestEffort.runAll(() -> BestEffort.forEach(this.accountData.get(), (data) -> data.revoke(subject, keptId)),
				() -> BestEffort.forEach(this.hooks.get(), (hook) -> hook.beforeRevokeAll(subject, kept)));
	}

	private void afterRevoke(List<SessionRow> revoked, Reason reason) {
		this.hooks.get().forEach((hook) -> revoked.forEach((row) -> hook.afterRevoke(row, reason)));
		revoked.forEach((row) -> this.events.publish(new Revoked(this.sessions.info(row), reason)));
	}

	List<String> rememberedBrowsers(String subject) {
		return this.hooks.get().stream().flatMap((hook) -> hook.rememberedBrowsers(subject).stream()).toList();
	}

	private record Revoked(SessionInfo session, Reason reason) implements SessionRevokedEvent {
	}

}
