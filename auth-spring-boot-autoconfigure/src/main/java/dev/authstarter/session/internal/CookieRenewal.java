package dev.authstarter.session.internal;

import java.time.Clock;
import java.util.Optional;
import java.util.function.BiConsumer;

import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Extends sessions that were issued as cookies, each by its own lifetime and up to the
 * maximum.
 */
public final class CookieRenewal {

	private static final Log logger = LogFactory.getLog(CookieRenewal.class);

	private final SessionRows rows;

	private final SessionCheck check;

	private final SessionIssuer issuer;

	private final RecordRefresh refresh;

	private final SessionSettings settings;

	private final Clock clock;

	public CookieRenewal(SessionRows rows, SessionCheck check, SessionIssuer issuer, RecordRefresh refresh,
			SessionSettings settings, Clock clock) {
		this.rows = rows;
		this.check = check;
		this.issuer = issuer;
		this.refresh = refresh;
		this.settings = settings;
		this.clock = clock;
	}

	/**
	 * The check throws for a token that the cookie cannot carry, before anything is
	 * stored
	 */
	public Result renewIfDue(VerifiedSession<?> session, BiConsumer<SessionRow, String> tokenCheck) {
		if (!isDue(session.issuedAt().getEpochSecond(), session.expiresAt().getEpochSecond())
				|| !this.check.renewable(session.id())) {
			return new Unchanged();
		}
		try {
			return this.rows.find(session.id()).map((stored) -> renew(stored, tokenCheck)).orElseGet(Ended::new);
		}
		catch (RuntimeException ex) {
			logger.warn("A session was not renewed; a later request will try again", ex);
			return new Unchanged();
		}
	}

	/** Whether a renewed cookie is still worth setting. */
	public boolean isLive(String sessionId) {
		try {
			return this.check.renewable(sessionId);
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

	private Result renew(SessionRows.Stored stored, BiConsumer<SessionRow, String> tokenCheck) {
		SessionRow row = stored.row();
		if (!isDue(row.renewedAt(), row.expiresAt())) {
			return current(row);
		}
		long expiry = Math.min(now() + row.ttl(), row.createdAt() + this.settings.maxLifetime().toSeconds());
		if (expiry <= now()) {
			// The maximum was lowered after this session began.
			this.rows.revoke(row.id(), SessionRevokedEvent.Reason.REVOKED);
			return new Ended();
		}
		Optional<SessionCodec.Encoded> record = this.refresh.next(row);
		if (record.isEmpty()) {
			return new Ended();
		}
		SessionRow next = row.renewed(record.get(), now(), expiry);
		Renewed renewed = current(next);
		tokenCheck.accept(next, renewed.token());
		if (!this.rows.replace(stored, next)) {
			return this.rows.find(row.id()).<Result>map((winner) -> current(winner.row())).orElseGet(Ended::new);
		}
		this.rows.announceRefresh(next);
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

	public record Ended() implements Result {
	}

	public record Renewed(VerifiedSession<?> session, String token) implements Result {

		@Override
		public String toString() {
			return "Renewed[" + this.session + "]";
		}

	}

}
