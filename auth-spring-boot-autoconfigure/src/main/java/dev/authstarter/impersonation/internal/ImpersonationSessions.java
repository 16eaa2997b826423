package dev.authstarter.impersonation.internal;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.session.SessionRevokedEvent.Reason;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.util.function.SingletonSupplier;

/**
 * The stored side of impersonation. The actor's row names its one impersonation, so that
 * revoking the first also revokes the second.
 */
final class ImpersonationSessions {

	private static final Duration MAX_LIFETIME = Duration.ofHours(1);

	private static final int MAX_ATTEMPTS = 5;

	private final SessionIssuer issuer;

	private final SessionRepository sessions;

	private final SessionRevoker revoker;

	private final SessionPolicy policy;

	private final SessionCodec codec;

	private final ImpersonationEvents events;

	ImpersonationSessions(SessionIssuer issuer, SessionRepository sessions, SessionRevoker revoker,
			ObjectProvider<SessionPolicy> policies, SessionCodec codec, ImpersonationEvents events) {
		this.issuer = issuer;
		this.sessions = sessions;
		this.revoker = revoker;
		this.policy = SessionPolicy.allOf(SingletonSupplier.of(() -> policies.orderedStream().toList()));
		this.codec = codec;
		this.events = events;
	}

	/** The row of a session that may impersonate. */
	SessionRow requireActor(RequestSession found) {
		if (this.issuer.isStateless()) {
			throw new UnsupportedOperationException("Impersonation needs a store, but auth.store.type is 'none'. "
					+ "Set it to embedded, jdbc, redis or dynamodb");
		}
		return found.sessionOrThrow()
			.filter((session) -> !found.bearer())
			.flatMap((session) -> this.sessions.findById(session.id()))
			.filter((row) -> row.delivery() == SessionRow.Delivery.COOKIE && !row.actsForAnotherSubject()
					&& !this.codec.isPathRestricted(row))
			.orElseThrow(() -> new AccessDeniedException("Only a user's own browser session can impersonate"));
	}

	/** The row of an impersonation that is allowed. Nothing is stored yet. */
	SessionRow draft(SessionRow actor, Object record, @Nullable String subject, String reason) {
		SessionRow draft = this.issuer.draft(record, subject, null, SessionRow.Delivery.TOKEN,
				SessionRow.Source.APPLICATION);
		if (draft.subject().equals(actor.subject())) {
			throw new AccessDeniedException("A user cannot impersonate their own account");
		}
		if (!this.policy.hasActiveUser(draft)) {
			throw new AccessDeniedException("The record's user is disabled, locked or no longer exists");
		}
		this.policy.admit(draft.subject());
		this.issuer.requireNotBlocked(draft);
		return draft.asReplacement(draft.createdAt(),
				Math.min(draft.createdAt() + MAX_LIFETIME.toSeconds(), actor.expiresAt()),
				new SessionRow.Ancestry(actor.subject(), actor.id(), reason));
	}

	/**
	 * Stores the draft in place of the actor's last impersonation.
	 * @return the draft, or the same impersonation that a double click has just started
	 */
	SessionRow start(SessionRow actor, SessionRow draft) {
		Optional<SessionRow> previous = findStartedBy(actor);
		if (previous.filter((row) -> isRepeatedBy(row, draft)).isPresent()) {
			return previous.get();
		}
		previous.ifPresent((row) -> end(row.id(), Reason.REPLACED));
		this.events.started(draft);
		boolean started = false;
		try {
			started = this.issuer.saveIf(draft, () -> link(actor, draft));
		}
		finally {
			if (!started) {
				this.events.aborted(draft);
			}
		}
		return started ? draft
				: this.sessions.findById(actor.id())
					.flatMap(this::findStartedBy)
					.filter((row) -> isRepeatedBy(row, draft))
					.orElseThrow(() -> new AccessDeniedException(
							"The actor's session has ended, or has begun another impersonation"));
	}

	Optional<SessionRow> findStartedBy(SessionRow actor) {
		return Optional.ofNullable(actor.impersonationId()).flatMap(this.sessions::findById);
	}

	private static boolean isRepeatedBy(SessionRow row, SessionRow draft) {
		return row.subject().equals(draft.subject()) && row.type().equals(draft.type())
				&& row.properties().equals(draft.properties()) && Objects.equals(row.ancestry(), draft.ancestry());
	}

	/**
	 * Runs once the draft is stored, so that a concurrent revocation of the actor's
	 * session either finds it or is noticed here.
	 * @return false if the actor's session has ended, or a concurrent request was faster
	 */
	private boolean link(SessionRow actor, SessionRow draft) {
		for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
			SessionRepository.Snapshot current = this.sessions.findSnapshot(actor.id()).orElse(null);
			if (current == null || !Objects.equals(current.row().impersonationId(), actor.impersonationId())) {
				return false;
			}
			if (this.sessions.update(current, current.row().withImpersonationId(draft.id()))) {
				return true;
			}
		}
		return false;
	}

	void end(String id, Reason reason) {
		this.revoker.revokeSessionOnly(id, reason);
	}

}
