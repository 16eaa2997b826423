package dev.authstarter.session.internal;

import java.util.Optional;
import java.util.function.BiConsumer;

import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.store.internal.StoreMode;
import org.jspecify.annotations.Nullable;

/**
 * Swaps a session for a cookie session with another record. That is no sign-in, so it
 * must outlast neither a revocation nor the maximum lifetime.
 */
public final class SessionReplacement {

	private final SessionIssuer issuer;

	private final SessionRows rows;

	private final StoreMode mode;

	private final SessionSettings settings;

	public SessionReplacement(SessionIssuer issuer, SessionRows rows, StoreMode mode, SessionSettings settings) {
		this.issuer = issuer;
		this.rows = rows;
		this.mode = mode;
		this.settings = settings;
	}

	/**
	 * Empty if the old session may not be replaced.
	 * @param oldId null for a request with no session
	 * @param tokenCheck throws for a token that the cookie cannot carry, before anything
	 * is stored
	 */
	public Optional<CookieRenewal.Renewed> replace(@Nullable String oldId, Object record, @Nullable String userAgent,
			BiConsumer<SessionRow, String> tokenCheck) {
		if (oldId == null || this.mode.stateless()) {
			return Optional.of(issue(draft(record, SessionRow.Source.APPLICATION, userAgent), tokenCheck));
		}
		return this.rows.find(oldId)
			.map(SessionRows.Stored::row)
			// A client's short, scoped token must not buy a lasting way in.
			.filter((old) -> old.delivery() != SessionRow.Delivery.CLIENT)
			.map((old) -> draft(record, old.source(), userAgent).inheriting(old.createdAt(),
					this.settings.maxLifetime().toSeconds()))
			.filter((row) -> row.expiresAt() > row.renewedAt())
			.map((row) -> issue(row, tokenCheck))
			.filter((issued) -> takesOver(issued.session().id(), oldId));
	}

	private SessionRow draft(Object record, SessionRow.Source source, @Nullable String userAgent) {
		return this.issuer.draft(record, null, null, SessionRow.Delivery.COOKIE, source.inBrowser(userAgent));
	}

	private CookieRenewal.Renewed issue(SessionRow row, BiConsumer<SessionRow, String> tokenCheck) {
		String token = this.issuer.token(row);
		tokenCheck.accept(row, token);
		this.issuer.save(row);
		return new CookieRenewal.Renewed(this.issuer.session(row).orElseThrow(), token);
	}

	/**
	 * The new row is stored first, so a revocation finds one of the two. Who takes the
	 * old row decides.
	 */
	private boolean takesOver(String newId, String oldId) {
		if (this.rows.revoke(oldId, SessionRevokedEvent.Reason.REPLACED)) {
			return true;
		}
		this.rows.revoke(newId, SessionRevokedEvent.Reason.REVOKED);
		return false;
	}

}
