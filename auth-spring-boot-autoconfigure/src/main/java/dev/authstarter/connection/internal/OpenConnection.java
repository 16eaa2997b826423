package dev.authstarter.connection.internal;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionLineages;
import org.jspecify.annotations.Nullable;

/** An open WebSocket or streamed response, and what is known of its session. */
final class OpenConnection {

	private static final Duration MIN_OUTAGE = Duration.ofMinutes(2);

	private static final Duration MAX_OUTAGE = Duration.ofMinutes(5);

	private final AtomicBoolean open = new AtomicBoolean(true);

	private final AtomicReference<Instant> deadline = new AtomicReference<>(Instant.MAX);

	private final Credential credential;

	private final Transport transport;

	private volatile @Nullable SessionRow row;

	private volatile @Nullable Instant outageDeadline;

	OpenConnection(Credential credential, Transport transport) {
		this.credential = credential;
		this.transport = transport;
	}

	Credential credential() {
		return this.credential;
	}

	Transport transport() {
		return this.transport;
	}

	String lineage() {
		return SessionLineages.of(this.credential.session().id());
	}

	/** The id of the session that opened it, or of the last known successor. */
	String sessionId() {
		return row().map(SessionRow::id).orElse(this.credential.session().id());
	}

	/** The row as of the last check; empty before that, and without a store. */
	Optional<SessionRow> row() {
		return Optional.ofNullable(this.row);
	}

	void follow(SessionRow current) {
		this.row = current;
	}

	/** Limits its life, whatever becomes of the session. */
	void endBy(Instant latest) {
		this.deadline.updateAndGet((earlier) -> earlier.isBefore(latest) ? earlier : latest);
	}

	void markVerified() {
		this.outageDeadline = null;
	}

	/** The limit is random, so that clients do not all reconnect at the same moment. */
	void markUnverified(Instant now) {
		if (this.outageDeadline == null) {
			this.outageDeadline = now
				.plusMillis(ThreadLocalRandom.current().nextLong(MIN_OUTAGE.toMillis(), MAX_OUTAGE.toMillis()));
		}
	}

	boolean hasExpired(Instant now) {
		return !now.isBefore(Objects.requireNonNull(this.deadline.get()));
	}

	boolean isVerified() {
		return this.outageDeadline == null;
	}

	boolean isUnverifiedTooLong(Instant now) {
		Instant limit = this.outageDeadline;
		return limit != null && !now.isBefore(limit);
	}

	boolean isOpen() {
		return this.open.get();
	}

	/** True for the first caller only. */
	boolean markClosed() {
		return this.open.compareAndSet(true, false);
	}

	/** The means to close a connection. */
	@FunctionalInterface
	interface Transport {

		/** May block for as long as the container waits for a slow client. */
		void close(CloseReason reason) throws IOException;

	}

}
