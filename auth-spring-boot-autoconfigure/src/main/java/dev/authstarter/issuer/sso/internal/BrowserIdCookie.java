package dev.authstarter.issuer.sso.internal;

import java.time.Duration;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.SignOutParticipant;
import dev.authstarter.session.internal.lifecycle.SessionDevices;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionSourceCustomizer;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Groups sessions by browser while single sign-on is off, so that they are listed and
 * signed out together, and so that the sign-out page can warn about client sessions that
 * will remain. The cookie is not a credential.
 */
final class BrowserIdCookie implements SessionSourceCustomizer, SignOutParticipant {

	private static final String PURPOSE = "device id";

	/** The longest lifetime that browsers allow. */
	private static final Duration LIFETIME = Duration.ofDays(400);

	private final CookieSpec cookie;

	private final Sealer sealer;

	private final SessionRepository sessions;

	BrowserIdCookie(Site site, Sealer sealer, SessionRepository sessions) {
		// SameSite=None lets a provider POST its callback, but browsers accept it only
		// with Secure.
		this.cookie = CookieSpec.of(site, "auth-browser", site.origin().secure() ? "None" : "Lax", null);
		this.sealer = sealer;
		this.sessions = sessions;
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

	@Override
	public boolean leavesClientSessions(String sessionId) {
		SessionRow current = this.sessions.findById(sessionId).orElse(null);
		return current != null && this.sessions.findBySubject(current.subject())
			.filter((other) -> Grant.of(other).filter((grant) -> !grant.isThirdParty()).isPresent())
			.anyMatch((other) -> SessionDevices.idOf(other).equals(SessionDevices.idOf(current)));
	}

}
