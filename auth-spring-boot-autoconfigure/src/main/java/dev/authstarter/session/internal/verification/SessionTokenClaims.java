package dev.authstarter.session.internal.verification;

import java.util.List;
import java.util.Optional;

import com.github.benmanes.caffeine.cache.Interner;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.token.internal.SignedClaims;

import org.springframework.util.StringUtils;

/**
 * What a well-signed session token says. Times are epoch seconds.
 *
 * @param createdAt when its holder signed in; told only where there is no store
 * @param fixedEnd whether no replacement may outlast it; told only where there is no
 * store
 */
public record SessionTokenClaims(String keyId, String issuer, List<String> audiences, String type, String properties,
		String digest, String subject, String sessionId, long issuedAt, long notBefore, long expiresAt,
		List<String> scopes, long createdAt, boolean fixedEnd, Assurance assurance) {

	public static final String CREATED_AT = "created_at";

	public static final String FIXED_END = "fixed_exp";

	/** Most claims are alike in most tokens, so those in the cache share one copy. */
	private static final Interner<String> TEXTS = Interner.newWeakInterner();

	private static final Interner<List<String>> LISTS = Interner.newWeakInterner();

	/**
	 * For a token that does not show its session, from what it hides or its issuer tells.
	 */
	public static SessionTokenClaims of(SignedClaims token, String type, String properties, String subject,
			String sessionId, Assurance assurance) {
		return new SessionTokenClaims(token.keyId(), token.text("iss"), token.audiences(), type, properties,
				SessionRow.digest(type, properties), subject, sessionId, token.seconds("iat"), token.seconds("nbf"),
				token.seconds("exp"), List.of(StringUtils.tokenizeToStringArray(token.text("scope"), " ")),
				token.seconds("iat"), false, assurance);
	}

	/**
	 * Empty for anything else that the key signed, such as an ID token (RFC 8725 §3.12).
	 */
	static Optional<SessionTokenClaims> of(SignedClaims claims) {
		if (!claims.text("mode").equals("access") || !claims.get("properties").isObject()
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
				claims.get(FIXED_END).asBoolean(false), Assurance.of(claims)));
	}

	@Override
	public String toString() {
		return "TokenClaims[" + this.sessionId + "]";
	}

}
