package dev.authstarter.session.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.token.internal.SignedClaims;

import org.springframework.util.StringUtils;

/** What a well-signed session token says. Times are epoch seconds. */
public record TokenClaims(String keyId, String issuer, List<String> audiences, String type, String properties,
		String digest, String subject, String sessionId, long issuedAt, long notBefore, long expiresAt,
		List<String> scopes) {

	/**
	 * Empty for anything else that the key signed, such as an ID token (RFC 8725 §3.12).
	 */
	static Optional<TokenClaims> of(SignedClaims claims) {
		if (!claims.text("mode").equals("access") || !claims.get("properties").isObject()
				|| claims.text("sub").isEmpty()) {
			return Optional.empty();
		}
		String type = claims.text("type");
		String properties = claims.get("properties").toString();
		return Optional.of(new TokenClaims(claims.keyId(), claims.text("iss"), claims.audiences(), type, properties,
				SessionRow.digest(type, properties), claims.text("sub"), claims.text("sid"), claims.seconds("iat"),
				claims.seconds("nbf"), claims.seconds("exp"),
				List.of(StringUtils.tokenizeToStringArray(claims.text("scope"), " "))));
	}

	@Override
	public String toString() {
		return "TokenClaims[" + this.sessionId + "]";
	}

}
