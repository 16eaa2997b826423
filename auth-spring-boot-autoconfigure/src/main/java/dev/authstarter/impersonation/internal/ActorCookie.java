package dev.authstarter.impersonation.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.session.internal.cookie.SignOutParticipant;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/**
 * The cookie that lets the browser that began an impersonation return to the actor's
 * session. It is worthless without the impersonation's token, and that token never gives
 * the actor's session without it.
 */
final class ActorCookie implements SignOutParticipant {

	private static final String PURPOSE = "impersonation actor";

	private final CookieSpec spec;

	private final Sealer sealer;

	private final Clock clock;

	ActorCookie(AuthProperties properties, Site site, Sealer sealer, AuthClock clock) {
		// It goes wherever the session cookie or that of single sign-on goes. The latter
		// alone would give a cross-site request an authorization code for the actor.
		this.spec = CookieSpec.of(site, "auth-actor", site.origin().secure() ? "None" : "Lax",
				properties.session().cookie().spec(site, "").domain());
		this.sealer = sealer;
		this.clock = clock.get();
	}

	Optional<Value> read(HttpServletRequest request) {
		return this.spec.values(request)
			.stream()
			.flatMap((text) -> this.sealer.open(PURPOSE, text, Value.class).stream())
			.filter((value) -> now() < value.expiresAt())
			.findFirst();
	}

	void set(Value value, HttpServletResponse response) {
		this.spec.set(response, this.sealer.seal(PURPOSE, value), Duration.ofSeconds(value.expiresAt() - now()));
	}

	/** Keeps it for a minute, in which a repeated stop leads to the same page. */
	void expireSoon(Value value, HttpServletResponse response) {
		set(new Value(value.sessionId(), value.returnTo(), Math.min(value.expiresAt(), now() + 60)), response);
	}

	@Override
	public void signOut(Set<String> sessionIds, HttpServletRequest request, HttpServletResponse response) {
		if (!this.spec.values(request).isEmpty()) {
			this.spec.clear(response);
		}
	}

	private long now() {
		return this.clock.instant().getEpochSecond();
	}

	/**
	 * The cookie's content.
	 *
	 * @param sessionId the actor's own session
	 * @param returnTo the page on which the impersonation began
	 * @param expiresAt epoch seconds
	 */
	record Value(String sessionId, @Nullable String returnTo, long expiresAt) {
	}

}
