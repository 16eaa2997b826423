package dev.authstarter.session.internal.cookie;

import java.time.Clock;
import java.util.Optional;
import java.util.function.BiConsumer;

import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionSettings;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevalidator;
import dev.authstarter.session.internal.verification.RevocationCheck;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Extends sessions that were issued as cookies, each by its own lifetime and up to the
 * maximum.
 */
public final class CookieRenewal {

	private static final Log logger = LogFactory.getLog(CookieRenewal.class);

	private final SessionRepository sessions;

	private final RevocationCheck check;

	private final SessionIssuer issuer;

	private final SessionRevalidator revalidator;

	private final SessionSettings settings;

	private final Clock clock;

	public CookieRenewal(SessionRepository sessions, RevocationCheck check, SessionIssuer issuer,
			SessionRevalidator revalidator, SessionSettings settings, Clock clock) {
		this.sessions = sessions;
		this.check = check;
		this.issuer = issuer;
		this.revalidator = revalidator;
		this.settings = settings;
		this.clock = clock;
	}

	/**
	 * The check throws for a token that the cookie cannot carry, before anything is
	 * stored
	 */
	public Result renewIfDue(VerifiedSession<?> session, BiConsumer<SessionRow, String> tokenCheck) {
		if (!isDue(session.issuedAt().getEpochSecond(), session.expiresAt().getEpochSecond())
				|| !this.check.isRenewable(session.id())) {
			return new Unchanged();
		}
		Result result = tryRenewal(session.id(), tokenCheck);
		if (result instanceof Ended ended && ended.reason() != null) {
			// If the store fails here, the request must not go on as if nothing was
			// decided.
			this.sessions.revoke(session.id(), ended.reason());
		}
		return result;
	}

	private Result tryRenewal(String id, BiConsumer<SessionRow, String> tokenCheck) {
		try {
			return this.sessions.findSnapshot(id).map((snapshot) -> renew(snapshot, tokenCheck)).orElse(Ended.ALREADY);
		}
		catch (RuntimeException ex) {
			logger.warn("A session was not renewed; a later request will try again", ex);
			return new Unchanged();
		}
	}

	/** Whether a renewed cookie is still worth setting. */
	public boolean isLive(String sessionId) {
		try {
			return this.check.isRenewable(sessionId);
		}
		catch (StoreUnavailableException ex) {
			return false;
		}
	}

	/**
	 * A token shorter than {@code renew-every} is renewed halfway, or it never would be.
	 */
	private boolean isDue(long issuedAt, long expiresAt) {
		long interval = Math.min(this.settings.renewEvery().toSeconds(), (expiresAt - issuedAt + 1) / 2);
		return now() - issuedAt >= interval;
	}

	private Result renew(SessionRepository.Snapshot snapshot, BiConsumer<SessionRow, String> tokenCheck) {
		SessionRow row = snapshot.row();
		if (!isDue(row.renewedAt(), row.expiresAt())) {
			return current(row);
		}
		long left = this.settings.maxLifetime().toSeconds() - (now() - row.createdAt());
		long expiry = now() + Math.min(row.ttl(), left);
		if (expiry <= now()) {
			// The maximum was lowered after this session began.
			return new Ended(SessionRevokedEvent.Reason.REVOKED);
		}
		Optional<SessionCodec.Encoded> record = this.revalidator.revalidate(row);
		if (record.isEmpty()) {
			return new Ended(SessionRevokedEvent.Reason.REFUSED);
		}
		SessionRow next = row.renewed(record.get(), now(), expiry);
		Renewed renewed = current(next);
		tokenCheck.accept(next, renewed.token());
		if (!this.sessions.update(snapshot, next)) {
			return this.sessions.findSnapshot(row.id())
				.<Result>map((winner) -> current(winner.row()))
				.orElse(Ended.ALREADY);
		}
		this.sessions.publishRefreshed(next);
		return renewed;
	}

	private Renewed current(SessionRow row) {
		return new Renewed(this.issuer.session(row).orElseThrow(), this.issuer.token(row));
	}

	private long now() {
		return this.clock.millis() / 1000;
	}

	public sealed interface Result {

	}

	public record Unchanged() implements Result {
	}

	/** With no reason, it was not the renewal that ended it. */
	public record Ended(SessionRevokedEvent.@Nullable Reason reason) implements Result {

		static final Ended ALREADY = new Ended(null);

	}

	public record Renewed(VerifiedSession<?> session, String token) implements Result {

		@Override
		public String toString() {
			return "Renewed[" + this.session + "]";
		}

	}

}
