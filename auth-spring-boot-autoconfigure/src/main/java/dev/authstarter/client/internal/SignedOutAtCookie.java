package dev.authstarter.client.internal;

import java.time.Clock;
import java.util.Map;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.web.internal.security.StepUpService;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Remembers when a browser signed out here, until it signs in again. The issuer may not
 * have heard of the sign-out, and would sign the next visitor in as the last one.
 */
final class SignedOutAtCookie {

	private static final String NUMBER = "\\d{1,18}";

	private final CookieSpec cookie;

	private final Clock clock;

	SignedOutAtCookie(Site site, ClientSettings settings, Clock clock) {
		this.cookie = CookieSpec.of(site, "auth-signed-out-" + settings.cookieTag(), "Lax", null);
		this.clock = clock;
	}

	void set(HttpServletResponse response) {
		this.cookie.set(response, Long.toString(this.clock.millis()), TokenCookies.LIFETIME);
	}

	void clear(HttpServletRequest request, HttpServletResponse response) {
		if (!this.cookie.values(request).isEmpty()) {
			this.cookie.clear(response);
		}
	}

	/**
	 * Asks for an authentication that is newer than the sign-out (OpenID Connect Core
	 * §3.1.2.1). Unlike {@code prompt=login}, that keeps single sign-on for somebody who
	 * has since signed in to another application.
	 */
	void limitMaxAge(Map<String, String> parameters, HttpServletRequest request) {
		for (String signedOutAt : this.cookie.values(request)) {
			long elapsed = signedOutAt.matches(NUMBER) ? this.clock.millis() - Long.parseLong(signedOutAt) : 0;
			// One less, since the issuer counts whole seconds.
			long limit = Math.max(0, elapsed / 1000 - 1);
			String requested = parameters.getOrDefault(StepUpService.MAX_AGE, "");
			parameters.put(StepUpService.MAX_AGE,
					Long.toString(requested.matches(NUMBER) ? Math.min(limit, Long.parseLong(requested)) : limit));
		}
	}

}
