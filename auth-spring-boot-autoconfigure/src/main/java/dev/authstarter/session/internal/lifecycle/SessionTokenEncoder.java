package dev.authstarter.session.internal.lifecycle;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import dev.authstarter.internal.Json;
import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.Actor;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionTooLargeException;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.token.internal.SignedClaims;
import dev.authstarter.token.internal.SigningKey;
import tools.jackson.databind.util.RawValue;

/** Signs the JWT of a session. */
public final class SessionTokenEncoder {

	private final LocalKeys keys;

	private final Site site;

	private final StoreMode mode;

	public SessionTokenEncoder(LocalKeys keys, Site site, StoreMode mode) {
		this.keys = keys;
		this.site = site;
		this.mode = mode;
	}

	String encode(SessionRow row) {
		return encode(row, List.of(this.site.issuer()), row.expiresAt(), Map.of());
	}

	String encode(SessionRow row, List<String> audiences, long expiresAt, Map<String, ?> extraClaims) {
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
		SigningKey key = this.keys.signingKey(Instant.ofEpochSecond(expiresAt));
		Actor actor = row.actor();
		String token = (actor != null) ? signImpersonation(actor, claims, key) : key.sign(Json.write(claims));
		if (token.length() > SignedClaims.MAX_TOKEN_LENGTH) {
			throw new SessionTooLargeException(row.type(), token.length(), SignedClaims.MAX_TOKEN_LENGTH, "a token");
		}
		return token;
	}

	/**
	 * Another service would not keep an impersonation read-only. It refuses the token if
	 * it checks any one of the mode, the audience and the type (RFC 8725 §3.11).
	 */
	private String signImpersonation(Actor actor, Map<String, Object> claims, SigningKey key) {
		claims.put("mode", Actor.TOKEN_MODE);
		claims.put("aud", this.site.route("/impersonation"));
		claims.put("act", new TreeMap<>(Map.of("sub", actor.subject(), "sid", actor.sessionId())));
		return key.sign("impersonation+jwt", Json.write(claims));
	}

	/** Without a row, the token must carry what limits a replacement's lifetime. */
	private static void addStatelessClaims(SessionRow row, Map<String, Object> claims) {
		if (row.createdAt() != row.renewedAt()) {
			claims.put(SessionTokenClaims.CREATED_AT, row.createdAt());
		}
		if (row.delivery() != SessionRow.Delivery.COOKIE) {
			claims.put(SessionTokenClaims.FIXED_END, true);
		}
	}

}
