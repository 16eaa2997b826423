package dev.authstarter.issuer.sso.internal;

import java.time.Duration;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionSourceCustomizer;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Gives all sessions of one browser the same device id when single sign-on is off, so
 * that they are listed and signed out together. The cookie is not a credential.
 */
final class BrowserIdCookie implements SessionSourceCustomizer {

	private static final String PURPOSE = "device id";

	/** The longest lifetime that browsers allow. */
	private static final Duration LIFETIME = Duration.ofDays(400);

	private final CookieSpec cookie;

	private final Sealer sealer;

	BrowserIdCookie(Site site, Sealer sealer) {
		// SameSite=None lets a provider POST its callback, but browsers accept it only
		// with Secure.
		this.cookie = CookieSpec.of(site, "auth-browser", site.origin().secure() ? "None" : "Lax", null);
		this.sealer = sealer;
	}

	@Override
	public SessionRow.Source customize(SessionRow.Source source, HttpServletRequest request,
			HttpServletResponse response) {
		String id = this.cookie.values(request)
			.stream()
			.flatMap((value) -> this.sealer.open(PURPOSE, value, String.class).stream())
			.findFirst()
			.orElseGet(() -> Bytes.randomText(12));
		this.cookie.set(response, this.sealer.seal(PURPOSE, id), LIFETIME);
		return source.withDevice(id);
	}

}
