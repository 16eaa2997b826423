package dev.authstarter.session.internal.cookie;

import java.time.Clock;
import java.util.Optional;

import dev.authstarter.internal.LogText;
import dev.authstarter.session.SessionRevokedEvent.Reason;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionSettings;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevalidator;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Extends a cookie session by its ttl, up to {@code auth.session.max-lifetime}. */
public final class CookieRenewal {

	private static final Log logger = LogFactory.getLog(CookieRenewal.class);

	private final SessionCookie cookie;

	private final SessionRepository sessions;

	private final SessionIssuer issuer;

	private final SessionRevalidator revalidator;

	private final SessionSettings settings;

	private final Clock clock;

	public CookieRenewal(SessionCookie cookie, SessionRepository sessions, SessionIssuer issuer,
			SessionRevalidator revalidator, SessionSettings settings, Clock clock) {
		this.cookie = cookie;
		this.sessions = sessions;
		this.issuer = issuer;
		this.revalidator = revalidator;
		this.settings = settings;
		this.clock = clock;
	}

	Result renewIfDue(VerifiedSession<?> session) {
		if (!isDue(session.issuedAt().getEpochSecond(), session.expiresAt().getEpochSecond())
				|| this.issuer.isStateless() || !this.sessions.cache().isRenewable(session.id())) {
			return new Unchanged();
		}
		try {
			return this.sessions.findSnapshot(session.id()).map(this::renew).orElse(Ended.ALREADY);
		}
		catch (StoreUnavailableException ex) {
			logger.warn("A session cookie could not be renewed. Renewal will be retried on a later request. Cause: "
					+ LogText.of(ex.getMessage()));
			return new Unchanged();
		}
		catch (RuntimeException ex) {
			logger.warn("A session cookie could not be renewed. Renewal will be retried on a later request", ex);
			return new Unchanged();
		}
	}

	/**
	 * A slow request must not restore a cookie that was cleared or replaced meanwhile.
	 */
	void setCookie(Renewed renewed, HttpServletResponse response) {
		try {
			if (this.sessions.cache().isRenewable(renewed.session().id())) {
				this.cookie.set(response, renewed.token(), renewed.session().expiresAt().getEpochSecond());
			}
		}
		catch (StoreUnavailableException ex) {
			logger.debug("A renewed cookie was not set; a later request will set it", ex);
		}
	}

	/**
	 * A token that would expire before {@code renew-every} is renewed at half its life.
	 */
	private boolean isDue(long issuedAt, long expiresAt) {
		long interval = Math.min(this.settings.renewEvery().toSeconds(), (expiresAt - issuedAt + 1) / 2);
		return now() - issuedAt >= interval;
	}

	private Result renew(SessionRepository.Snapshot snapshot) {
		SessionRow row = snapshot.row();
		if (!isDue(row.renewedAt(), row.expiresAt())) {
			return current(row);
		}
		long remaining = this.settings.maxLifetime().toSeconds() - (now() - row.createdAt());
		long expiry = Math.min(now() + Math.min(row.ttl(), remaining), this.issuer.latestEnd(row.source()));
		if (expiry <= now()) {
			// The maximum lifetime was lowered after this session began.
			return new Ended(Reason.REVOKED);
		}
		Optional<SessionCodec.Encoded> record = this.revalidator.revalidate(row);
		if (record.isEmpty()) {
			return new Ended(Reason.REFUSED);
		}
		SessionRow next = row.renewed(record.get(), now(), expiry);
		Renewed renewed = current(next);
		this.cookie.checkFits(next, renewed.token());
		if (!this.sessions.update(snapshot, next)) {
			// A concurrent request has renewed or revoked it.
			return this.sessions.findById(row.id()).<Result>map(this::current).orElse(Ended.ALREADY);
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

	sealed interface Result {

	}

	record Unchanged() implements Result {
	}

	/** The caller must revoke the session for this reason; null if it is gone already. */
	record Ended(@Nullable Reason reason) implements Result {

		static final Ended ALREADY = new Ended(null);

	}

	record Renewed(VerifiedSession<?> session, String token) implements Result {

		@Override
		public String toString() {
			return "Renewed[" + this.session + "]";
		}

	}

}
