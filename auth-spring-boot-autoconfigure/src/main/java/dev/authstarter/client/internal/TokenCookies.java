package dev.authstarter.client.internal;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

import dev.authstarter.client.IssuerTokens;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.session.Session;
import dev.authstarter.session.internal.SessionTooLargeException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** The cookies in which a browser holds the issuer's tokens. */
record TokenCookies(CookieSpec access, CookieSpec refresh, IdTokenHintCookie hint, SignedOutAtCookie signedOutAt) {

	/**
	 * The issuer does not say how long a refresh token lasts; this is the default of ours
	 * and of OpenAuth.
	 */
	static final Duration LIFETIME = Duration.ofDays(365);

	List<String> accessTokens(HttpServletRequest request) {
		return this.access.values(request);
	}

	Optional<String> refreshToken(HttpServletRequest request) {
		return this.refresh.values(request).stream().findFirst().flatMap(CookieText::decode);
	}

	void checkSize(IssuerTokens tokens, Session<?> session) {
		SessionTooLargeException.checkFits(this.access, tokens.accessToken(), session.type());
	}

	void set(IssuerTokens tokens, HttpServletResponse response) {
		clearOtherDomains(response);
		this.access.set(response, tokens.accessToken(), LIFETIME);
		// OpenAuth's refresh token holds the subject, which may be any text.
		tokens.refreshToken()
			.ifPresentOrElse((token) -> this.refresh.set(response, CookieText.encode(token), LIFETIME),
					() -> this.refresh.clear(response));
	}

	void clear(HttpServletResponse response) {
		clearOtherDomains(response);
		this.hint.clear(response);
		this.access.clear(response);
		this.refresh.clear(response);
	}

	private void clearOtherDomains(HttpServletResponse response) {
		this.access.clearOtherDomains(response);
		this.refresh.clearOtherDomains(response);
	}

}
