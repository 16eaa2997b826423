package dev.authstarter.client.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Map;

import dev.authstarter.session.SessionContext;
import dev.authstarter.session.internal.verification.RevocationCheck;
import dev.authstarter.session.internal.verification.SessionTokenClaims;

import org.springframework.http.HttpHeaders;

/**
 * Asks the issuer, at most once per interval, whether a token's session has been revoked.
 * The token authenticates the call, so an API needs no client id.
 */
final class RemoteRevocationCheck implements RevocationCheck {

	private final IssuerHttp http;

	private final TokenStatusCache<Boolean> statuses;

	RemoteRevocationCheck(IssuerHttp http, Duration interval, Clock clock) {
		this.http = http;
		this.statuses = new TokenStatusCache<>(interval, 100_000, clock);
	}

	/** A token without {@code sid} is OpenAuth's, and cannot be revoked. */
	@Override
	public boolean isActive(String token, SessionTokenClaims claims) {
		return claims.sessionId().isEmpty() || this.statuses.get(token, () -> fetchStatus(token, claims));
	}

	/** Skips the first check for a newly issued token. */
	void markIssued(String token) {
		this.statuses.put(token, true);
	}

	/**
	 * Requires the issuer's own response body, since a proxy could have sent the status.
	 */
	private boolean fetchStatus(String token, SessionTokenClaims claims) {
		// An embedded application has no /userinfo, so its tokens are checked at
		// /session.
		boolean firstParty = claims.audiences().contains(claims.issuer());
		IssuerHttp.Response response = this.http.get(firstParty ? "/session" : "/userinfo",
				Map.of(HttpHeaders.AUTHORIZATION, "Bearer " + token));
		if (response.raw().isSuccess()
				&& claims.subject().equals(response.json().get(firstParty ? "subject" : "sub"))) {
			return true;
		}
		if (firstParty ? (response.raw().isSuccess() && SessionContext.PUBLIC.equals(response.json().get("type")))
				: (response.raw().status() == 401 && response.error().equals("invalid_token"))) {
			return false;
		}
		throw response.unusable();
	}

}
