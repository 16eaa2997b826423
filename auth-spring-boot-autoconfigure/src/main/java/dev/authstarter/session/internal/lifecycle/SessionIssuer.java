package dev.authstarter.session.internal.lifecycle;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

import dev.authstarter.internal.Json;
import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionSettings;
import dev.authstarter.session.internal.SessionTooLargeException;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.token.internal.SignedClaims;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.util.RawValue;

import org.springframework.util.Assert;

/** Makes sessions and their tokens. */
public final class SessionIssuer {

	private final SessionCodec codec;

	private final LocalKeys keys;

	private final SessionRepository sessions;

	private final StoreMode mode;

	private final Site site;

	private final SessionSettings settings;

	private final Clock clock;

	public SessionIssuer(SessionCodec codec, LocalKeys keys, SessionRepository sessions, StoreMode mode, Site site,
			SessionSettings settings, Clock clock) {
		this.codec = codec;
		this.keys = keys;
		this.sessions = sessions;
		this.mode = mode;
		this.site = site;
		this.settings = settings;
		this.clock = clock;
	}

	/**
	 * A new session's row, not yet stored. Subject and lifetime default to the record's
	 * and the setting's.
	 */
	public SessionRow draft(Object record, @Nullable String subject, @Nullable Duration ttl,
			SessionRow.Delivery delivery, SessionRow.Source source) {
		SessionCodec.Encoded encoded = this.codec.encode(record);
		String owner = (subject != null) ? subject : encoded.subject();
		long seconds = ((ttl != null) ? ttl : this.settings.ttl()).toSeconds();
		Assert.isTrue(seconds > 0, "A session's lifetime must be at least one second");
		long now = this.clock.instant().getEpochSecond();
		long life = Math.min(seconds, ((delivery == SessionRow.Delivery.COOKIE)
				? this.settings.maxLifetime().toSeconds() : AuthStore.NEVER.getEpochSecond() - now));
		return new SessionRow(SessionIds.next(owner), owner, encoded.type(), encoded.properties(), delivery, seconds,
				now, now, now + life, source, null, null);
	}

	/** A draft that takes a session's place and differs only in its id. */
	public SessionRow withNewId(SessionRow row) {
		return new SessionRow(SessionIds.next(row.subject()), row.subject(), row.type(), row.properties(),
				row.delivery(), row.ttl(), row.createdAt(), row.renewedAt(), row.expiresAt(), row.source(), null, null,
				row.ancestry());
	}

	/** Makes a draft count. Its tokens are no session before this. */
	public void save(SessionRow row) {
		if (!this.mode.stateless()) {
			this.sessions.save(row);
		}
	}

	/** As {@link SessionRepository#saveIf}. Without a store there is nothing to do. */
	public boolean saveIf(SessionRow row, BooleanSupplier then) {
		return this.mode.stateless() || this.sessions.saveIf(row, then);
	}

	/** The current token of an embedded session. */
	public String token(SessionRow row) {
		return token(row, List.of(this.site.issuer()), row.expiresAt(), Map.of());
	}

	public String token(SessionRow row, List<String> audiences, long expiresAt, Map<String, String> extraClaims) {
		Map<String, Object> claims = new LinkedHashMap<>(extraClaims);
		claims.put("mode", "access");
		claims.put("type", row.type());
		claims.put("properties", new RawValue(row.properties()));
		claims.put("iss", this.site.issuer());
		claims.put("sub", row.subject());
		claims.put("aud", (audiences.size() == 1) ? audiences.get(0) : audiences);
		claims.put("iat", row.renewedAt());
		claims.put("exp", expiresAt);
		claims.put("sid", row.id());
		row.assurance().addClaimsTo(claims);
		if (this.mode.stateless()) {
			addStatelessClaims(row, claims);
		}
		String token = this.keys.signingKey(Instant.ofEpochSecond(expiresAt)).sign(Json.write(claims));
		if (token.length() > SignedClaims.MAX_TOKEN_LENGTH) {
			throw new SessionTooLargeException(row.type(), token.length(), SignedClaims.MAX_TOKEN_LENGTH, "a token");
		}
		return token;
	}

	private static void addStatelessClaims(SessionRow row, Map<String, Object> claims) {
		if (row.createdAt() != row.renewedAt()) {
			claims.put(SessionTokenClaims.CREATED_AT, row.createdAt());
		}
		if (row.delivery() != SessionRow.Delivery.COOKIE) {
			claims.put(SessionTokenClaims.FIXED_END, true);
		}
	}

	/** The session that a row stands for; empty if its record has since changed shape. */
	public Optional<VerifiedSession<?>> session(SessionRow row) {
		return this.codec.decode(row.type(), row.properties())
			.map((record) -> new VerifiedSession<>(row.type(), record, row.subject(), row.id(),
					Instant.ofEpochSecond(row.renewedAt()), Instant.ofEpochSecond(row.expiresAt()), List.of(),
					row.assurance()));
	}

}
