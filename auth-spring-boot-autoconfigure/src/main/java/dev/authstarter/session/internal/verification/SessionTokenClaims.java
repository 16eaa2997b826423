package dev.authstarter.session.internal.verification;

import java.util.List;
import java.util.Optional;

import com.github.benmanes.caffeine.cache.Interner;
import dev.authstarter.session.internal.Actor;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.token.internal.SignedClaims;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

import org.springframework.util.StringUtils;

/**
 * The claims of a session token whose signature is valid. Times are epoch seconds.
 *
 * @param createdAt the time of the sign-in; a claim only when there is no store
 * @param fixedEnd whether a replacement must keep the expiry; a claim only when there is
 * no store
 * @param actor null unless the token is that of an impersonation
 */
public record SessionTokenClaims(String keyId, String issuer, List<String> audiences, String type, String properties,
		String digest, String subject, String sessionId, long issuedAt, long notBefore, long expiresAt,
		List<String> scopes, long createdAt, boolean fixedEnd, Assurance assurance, @Nullable Actor actor) {

	public static final String CREATED_AT = "created_at";

	public static final String FIXED_END = "fixed_exp";

	/**
	 * Most tokens have the same issuer, type and audiences, so cached claims share them.
	 */
	private static final Interner<String> TEXTS = Interner.newWeakInterner();

	private static final Interner<List<String>> LISTS = Interner.newWeakInterner();

	/**
	 * For a resource token, whose session comes from an encrypted claim or from
	 * introspection.
	 */
	public static SessionTokenClaims of(SignedClaims token, String type, String properties, String subject,
			String sessionId, Assurance assurance) {
		return new SessionTokenClaims(token.keyId(), token.text("iss"), token.audiences(), type, properties,
				SessionRow.digest(type, properties), subject, sessionId, token.seconds("iat"), token.seconds("nbf"),
				token.seconds("exp"), List.of(StringUtils.tokenizeToStringArray(token.text("scope"), " ")),
				token.seconds("iat"), false, assurance, null);
	}

	/** Empty for other tokens of the same key, such as ID tokens (RFC 8725 §3.12). */
	static Optional<SessionTokenClaims> of(SignedClaims claims) {
		JsonNode act = claims.get("act");
		Actor actor = claims.text("mode").equals(Actor.TOKEN_MODE)
				? new Actor(act.path("sub").asString(""), act.path("sid").asString("")) : null;
		if ((actor == null && !claims.text("mode").equals("access")) || !claims.get("properties").isObject()
				|| claims.text("sub").isEmpty()) {
			return Optional.empty();
		}
		String type = TEXTS.intern(claims.text("type"));
		String properties = claims.get("properties").toString();
		return Optional.of(new SessionTokenClaims(TEXTS.intern(claims.keyId()), TEXTS.intern(claims.text("iss")),
				LISTS.intern(claims.audiences()), type, properties, SessionRow.digest(type, properties),
				claims.text("sub"), claims.text("sid"), claims.seconds("iat"), claims.seconds("nbf"),
				claims.seconds("exp"),
				LISTS.intern(List.of(StringUtils.tokenizeToStringArray(claims.text("scope"), " "))),
				claims.seconds(claims.get(CREATED_AT).isNumber() ? CREATED_AT : "iat"),
				claims.get(FIXED_END).asBoolean(false), Assurance.of(claims), actor));
	}

	@Override
	public String toString() {
		return "TokenClaims[" + this.sessionId + "]";
	}

}
