package dev.authstarter.client.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Map;

import dev.authstarter.session.SessionContext;
import dev.authstarter.session.internal.verification.SessionTokenClaims;

import org.springframework.http.HttpHeaders;

/**
 * Asks the issuer whether a token's session still stands, at most once in an interval.
 * The token is its own credential, so an API needs no client id for this.
 */
public final class RemoteRevocationCheck {

	private final IssuerHttp http;

	private final TokenStatusCache<Boolean> answers;

	/** Makes no call yet. */
	public RemoteRevocationCheck(IssuerHttp http, Duration interval, Clock clock) {
		this.http = http;
		this.answers = new TokenStatusCache<>(interval, 100_000, clock);
	}

	/**
	 * As {@link TokenStatusCache#get}. A token with no {@code sid} is OpenAuth's, which
	 * nobody can revoke or be asked about.
	 */
	public boolean isActive(String token, SessionTokenClaims claims) {
		return claims.sessionId().isEmpty() || this.answers.get(token, () -> ask(token, claims));
	}

	/** Skips the first check for a newly issued token. */
	void markIssued(String token) {
		this.answers.put(token, true);
	}

	/**
	 * Only the issuer's own words count, and not a status that a proxy could have given.
	 */
	private boolean ask(String token, SessionTokenClaims claims) {
		// An application that is no OAuth server tells of its own users only at /session.
		boolean own = claims.audiences().contains(claims.issuer());
		IssuerHttp.Response response = this.http.get(own ? "/session" : "/userinfo",
				Map.of(HttpHeaders.AUTHORIZATION, "Bearer " + token));
		if (response.isSuccess() && claims.subject().equals(response.json().get(own ? "subject" : "sub"))) {
			return true;
		}
		if (own ? (response.isSuccess() && SessionContext.PUBLIC.equals(response.json().get("type")))
				: (response.status() == 401 && response.error().equals("invalid_token"))) {
			return false;
		}
		throw response.unusable();
	}

}
