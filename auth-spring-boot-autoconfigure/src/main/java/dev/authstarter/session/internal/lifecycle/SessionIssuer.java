package dev.authstarter.session.internal.lifecycle;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionSettings;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.store.AuthStore;
import org.jspecify.annotations.Nullable;

import org.springframework.security.access.AccessDeniedException;
import org.springframework.util.Assert;

/** Creates sessions: drafts a row, signs its token, and saves it. */
public final class SessionIssuer {

	private final SessionCodec codec;

	private final SessionTokenEncoder encoder;

	private final @Nullable SessionRepository sessions;

	private final SessionPolicy policy;

	private final SessionSettings settings;

	private final Clock clock;

	public SessionIssuer(SessionCodec codec, SessionTokenEncoder encoder, @Nullable SessionRepository sessions,
			SessionPolicy policy, SessionSettings settings, Clock clock) {
		this.codec = codec;
		this.encoder = encoder;
		this.sessions = sessions;
		this.policy = policy;
		this.settings = settings;
		this.clock = clock;
	}

	/**
	 * A new session's row, not yet stored.
	 * @param subject null for the record's subject
	 * @param ttl null for {@code auth.session.ttl}
	 */
	public SessionRow draft(Object record, @Nullable String subject, @Nullable Duration ttl,
			SessionRow.Delivery delivery, SessionRow.Source source) {
		SessionCodec.Encoded encoded = this.codec.encode(record);
		String owner = (subject != null) ? subject : encoded.subject();
		long seconds = ((ttl != null) ? ttl : this.settings.ttl()).toSeconds();
		Assert.isTrue(seconds > 0, "A session's lifetime must be at least one second");
		long now = this.clock.instant().getEpochSecond();
		long maxSeconds = (delivery == SessionRow.Delivery.COOKIE) ? this.settings.maxLifetime().toSeconds()
				: AuthStore.NEVER.getEpochSecond() - now;
		return new SessionRow(SessionIds.next(owner), owner, encoded.type(), encoded.properties(), delivery, seconds,
				now, now, Math.min(now + Math.min(seconds, maxSeconds), latestEnd(source)), source, null, null);
	}

	/**
	 * A sign-in's draft as the successor of the browser's session, if that is active and
	 * has the same subject. Once it is stored, call
	 * {@link SessionRevoker#revokePredecessor}.
	 */
	public SessionRow asSuccessor(SessionRow draft, Collection<String> replacedIds) {
		SessionRepository stored = this.sessions;
		if (stored == null || draft.delivery() != SessionRow.Delivery.COOKIE) {
			return draft;
		}
		return replacedIds.stream()
			.filter((id) -> SessionLineages.hasSameSubject(draft, id))
			.filter((id) -> stored.findById(id).filter(SessionRow::belongsToBrowser).isPresent())
			.findFirst()
			.map((id) -> SessionLineages.asSuccessor(draft, id))
			.orElse(draft);
	}

	/** The row under an id of a new lineage, which no open connection follows. */
	public SessionRow withNewId(SessionRow row) {
		return new SessionRow(SessionIds.next(row.subject()), row.subject(), row.type(), row.properties(),
				row.delivery(), row.ttl(), row.createdAt(), row.renewedAt(), row.expiresAt(), row.source(), null, null,
				row.ancestry());
	}

	/** Creates a session that no sign-in preceded, and returns its token. */
	public String create(Object record, @Nullable Duration ttl, SessionRow.Delivery delivery,
			Consumer<SessionRow> afterSave) {
		SessionRow row = draft(record, null, ttl, delivery, SessionRow.Source.APPLICATION);
		if (!hasActiveUser(row)) {
			throw new AccessDeniedException("The record's user is disabled, locked or no longer exists");
		}
		requireNotBlocked(row);
		String token = token(row);
		save(row);
		afterSave.accept(row);
		return token;
	}

	/**
	 * A concurrent block either finds the stored row, or is found by the check after it.
	 */
	public void save(SessionRow row) {
		this.policy.admit(row.subject());
		if (this.sessions != null) {
			this.sessions.save(row);
			this.sessions.rollBackUnless(row, () -> {
				requireNotBlocked(row);
				return true;
			});
		}
	}

	/**
	 * Stores a draft, and removes it again if the condition is false or throws. Without a
	 * store the condition is not evaluated.
	 */
	public boolean saveIf(SessionRow row, BooleanSupplier condition) {
		save(row);
		return this.sessions == null || this.sessions.rollBackUnless(row, condition);
	}

	/** See {@link SessionPolicy#hasActiveUser}. */
	public boolean hasActiveUser(SessionRow row) {
		return this.policy.hasActiveUser(row);
	}

	/** See {@link SessionPolicy#requireNotBlocked}. */
	public void requireNotBlocked(SessionRow row) {
		this.policy.requireNotBlocked(row);
	}

	/** See {@link SessionPolicy#latestEnd}. */
	public long latestEnd(SessionRow.Source source) {
		return this.policy.latestEnd(source);
	}

	public boolean allowsRefreshToken(SessionRow row) {
		return this.policy.allowsRefreshToken(row);
	}

	/** Whether {@code auth.store.type} is {@code none}, so that no row is stored. */
	public boolean isStateless() {
		return this.sessions == null;
	}

	/** The session's current token, with this application as its audience. */
	public String token(SessionRow row) {
		return this.encoder.encode(row);
	}

	/** An access token for a client. An extra claim cannot override a session claim. */
	public String token(SessionRow row, List<String> audiences, long expiresAt, Map<String, ?> extraClaims) {
		return this.encoder.encode(row, audiences, expiresAt, extraClaims);
	}

	/** The row as a session; empty if its JSON no longer fits the record type. */
	public Optional<VerifiedSession<?>> session(SessionRow row) {
		return this.codec.decode(row.type(), row.properties())
			.map((record) -> new VerifiedSession<>(row.type(), record, row.subject(), row.id(),
					Instant.ofEpochSecond(row.renewedAt()), Instant.ofEpochSecond(row.expiresAt()), List.of(),
					row.assurance(), row.actor()));
	}

	public Optional<VerifiedSession<?>> findSession(String id) {
		return Optional.ofNullable(this.sessions).flatMap((stored) -> stored.findById(id)).flatMap(this::session);
	}

}
