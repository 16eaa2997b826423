package dev.authstarter.client.internal;

import java.time.Clock;
import java.util.Map;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.web.internal.security.StepUpService;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Records when a browser signed out, until it signs in again. The issuer's own session
 * may still exist, and would otherwise sign the next user in as the previous one.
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
	 * Requires an authentication after the sign-out, through {@code max_age} (OpenID
	 * Connect Core §3.1.2.1). Unlike {@code prompt=login}, this keeps single sign-on for
	 * a user who has since signed in to another application.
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
