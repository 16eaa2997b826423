package dev.authstarter.session.internal.lifecycle;

import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionSettings;
import dev.authstarter.session.internal.verification.SessionCache;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether something that a session opened, such as a WebSocket, may go on without
 * a request.
 * <p>
 * Only a request renews a cookie session, so one whose renewal is overdue is revalidated
 * here. A refusal does not revoke it, because an application's rules may need the request
 * to decide correctly. Its next request is due for renewal, and does that.
 */
public final class SessionLiveness {

	private static final Log logger = LogFactory.getLog(SessionLiveness.class);

	private static final int MAX_ENTRIES = 100_000;

	private static final long RETRY_SECONDS = 60;

	private static final String ENDED = "";

	/** For an id that has no row: its successor's id, or {@link #ENDED}. */
	private final Cache<String, String> successors = createCache();

	private final Cache<String, Revalidation> revalidations = createCache();

	private final AtomicBoolean failing = new AtomicBoolean();

	private final SessionRepository sessions;

	private final SessionRevalidator revalidator;

	private final long renewEverySeconds;

	private final Clock clock;

	public SessionLiveness(SessionRepository sessions, SessionRevalidator revalidator, SessionSettings settings,
			Clock clock) {
		this.sessions = sessions;
		this.revalidator = revalidator;
		this.renewEverySeconds = settings.renewEvery().toSeconds();
		this.clock = clock;
	}

	private static <V> Cache<String, V> createCache() {
		return Caffeine.newBuilder().maximumSize(MAX_ENTRIES).executor(Runnable::run).build();
	}

	boolean isLive(String id) {
		return findCurrentId(id).filter((current) -> check(current, (last) -> last.record().isPresent())).isPresent();
	}

	/**
	 * Whether this very session exists, and a renewal that is overdue would keep its
	 * record, and so its roles.
	 */
	public boolean isLiveAndUnchanged(String id) {
		return now() < this.sessions.cache().expiresAt(id) && check(id, Revalidation::unchanged);
	}

	/**
	 * The id of the session or of its successor; empty if it was revoked or has expired.
	 * It is as recent as the {@link SessionCache}.
	 */
	public Optional<String> findCurrentId(String id) {
		if (SessionIds.key(id).isEmpty()) {
			return Optional.empty();
		}
		String current = Objects.requireNonNullElse(this.successors.getIfPresent(id), id);
		if (!current.equals(ENDED) && now() >= this.sessions.cache().expiresAt(current)) {
			SessionRow row = this.sessions.lineages().findCurrent(List.of(current)).get(current);
			current = (row != null) ? row.id() : ENDED;
			this.successors.put(id, current);
		}
		return current.equals(ENDED) ? Optional.empty() : Optional.of(current);
	}

	private boolean check(String id, Predicate<Revalidation> test) {
		SessionCache cache = this.sessions.cache();
		long renewedAt = cache.renewedAt(id);
		if (!cache.isRenewable(id) || !isOverdue(renewedAt)) {
			return true;
		}
		Revalidation last = lastRevalidation(id, renewedAt);
		if (last != null && now() < last.dueAt()) {
			return test.test(last);
		}
		SessionRow row = this.sessions.lineages().findCurrent(List.of(id)).get(id);
		return row != null && test.test(current(row));
	}

	/**
	 * The record that the session's next request would have; empty if that request would
	 * be refused. It may wait for the application's user store.
	 */
	public Optional<SessionCodec.Encoded> currentRecord(SessionRow row) {
		return current(row).record();
	}

	private Revalidation current(SessionRow row) {
		Revalidation stored = new Revalidation(row.renewedAt(),
				Optional.of(new SessionCodec.Encoded(row.type(), row.properties(), row.subject())), true, 0);
		if (row.delivery() != SessionRow.Delivery.COOKIE || !isOverdue(row.renewedAt())) {
			return stored;
		}
		Revalidation last = lastRevalidation(row.id(), row.renewedAt());
		if (last == null || now() >= last.dueAt()) {
			last = revalidate(row, (last != null) ? last : stored);
			this.revalidations.put(row.id(), last);
		}
		return last;
	}

	private @Nullable Revalidation lastRevalidation(String id, long renewedAt) {
		Revalidation last = this.revalidations.getIfPresent(id);
		return (last != null && last.renewedAt() == renewedAt) ? last : null;
	}

	/** As at a renewal, a failure changes nothing. */
	private Revalidation revalidate(SessionRow row, Revalidation before) {
		try {
			Optional<SessionCodec.Encoded> record = this.revalidator.revalidate(row);
			this.failing.set(false);
			boolean unchanged = record
				.filter((found) -> found.type().equals(row.type()) && found.properties().equals(row.properties()))
				.isPresent();
			return new Revalidation(row.renewedAt(), record, unchanged, now() + this.renewEverySeconds);
		}
		catch (RuntimeException ex) {
			if (!this.failing.getAndSet(true)) {
				logger.warn("The session of an open connection could not be revalidated, so the connection stays open. "
						+ "This will be retried in a minute", ex);
			}
			return new Revalidation(row.renewedAt(), before.record(), before.unchanged(), now() + RETRY_SECONDS);
		}
	}

	private boolean isOverdue(long renewedAt) {
		return now() - renewedAt >= this.renewEverySeconds;
	}

	private long now() {
		return this.clock.millis() / 1000;
	}

	/** A result, which holds until {@code dueAt} or until a request renews the row. */
	private record Revalidation(long renewedAt, Optional<SessionCodec.Encoded> record, boolean unchanged, long dueAt) {
	}

}
