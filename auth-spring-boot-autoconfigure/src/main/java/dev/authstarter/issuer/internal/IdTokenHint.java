package dev.authstarter.issuer.internal;

import dev.authstarter.internal.Bytes;

/**
 * The claims of an {@code id_token_hint}, which may have expired.
 *
 * @param signed false if its key has been retired, so that the signature could not be
 * verified
 */
public record IdTokenHint(String clientId, String subject, String sessionId, String tokenId, boolean signed) {

	/**
	 * A {@code jti} that binds an ID token to its browser, even after the session is
	 * revoked.
	 */
	static String tokenId(String browser, String sessionId) {
		return Bytes.digest(browser + " " + sessionId);
	}

	public boolean isFrom(String browser) {
		return tokenId(browser, this.sessionId).equals(this.tokenId);
	}

}
