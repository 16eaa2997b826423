package dev.authstarter.client.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Map;

import dev.authstarter.session.SessionContext;
import dev.authstarter.session.internal.verification.RevocationCheck;
import dev.authstarter.session.internal.verification.SessionTokenClaims;

import org.springframework.http.HttpHeaders;

/**
 * Asks the issuer whether a token's session still stands, at most once in an interval.
 * The token is its own credential, so an API needs no client id for this.
 */
final class RemoteRevocationCheck implements RevocationCheck {

	private final IssuerHttp http;

	private final TokenStatusCache<Boolean> statuses;

	/** Makes no call yet. */
	RemoteRevocationCheck(IssuerHttp http, Duration interval, Clock clock) {
		this.http = http;
		this.statuses = new TokenStatusCache<>(interval, 100_000, clock);
	}

	/**
	 * As {@link TokenStatusCache#get}. A token with no {@code sid} is OpenAuth's, which
	 * nobody can revoke or be asked about.
	 */
	@Override
	public boolean isActive(String token, SessionTokenClaims claims) {
		return claims.sessionId().isEmpty() || this.statuses.get(token, () -> fetchStatus(token, claims));
	}

	/** Skips the first check for a newly issued token. */
	void markIssued(String token) {
		this.statuses.put(token, true);
	}

	/**
	 * Only the issuer's own words count, and not a status that a proxy could have given.
	 */
	private boolean fetchStatus(String token, SessionTokenClaims claims) {
		// An application that is no OAuth server tells of its own users only at /session.
		boolean firstParty = claims.audiences().contains(claims.issuer());
		IssuerHttp.Response response = this.http.get(firstParty ? "/session" : "/userinfo",
				Map.of(HttpHeaders.AUTHORIZATION, "Bearer " + token));
		if (response.isSuccess() && claims.subject().equals(response.json().get(firstParty ? "subject" : "sub"))) {
			return true;
		}
		if (firstParty ? (response.isSuccess() && SessionContext.PUBLIC.equals(response.json().get("type")))
				: (response.status() == 401 && response.error().equals("invalid_token"))) {
			return false;
		}
		throw response.unusable();
	}

}
