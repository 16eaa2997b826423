package dev.authstarter.session.internal.cookie;

import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionTooLargeException;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import dev.authstarter.session.internal.verification.SessionVerifier;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Reads and writes the cookie that holds a session's token. */
public final class SessionCookie {

	/** The request attribute with the token that was set during this request. */
	private static final String ISSUED = SessionCookie.class.getName() + ".issued";

	private final CookieSpec spec;

	private final SessionVerifier verifier;

	private final Clock clock;

	public SessionCookie(CookieSpec spec, SessionVerifier verifier, Clock clock) {
		this.spec = spec;
		this.verifier = verifier;
		this.clock = clock;
	}

	public CookieSpec spec() {
		return this.spec;
	}

	/** The first valid session, since a browser may send several cookies of one name. */
	public Optional<VerifiedSession<?>> verify(HttpServletRequest request) {
		for (String token : this.spec.values(request)) {
			Optional<VerifiedSession<?>> session = this.verifier.verifyCookie(token);
			if (session.isPresent()) {
				return session;
			}
		}
		return Optional.empty();
	}

	Set<String> sessionIds(HttpServletRequest request) {
		return this.spec.values(request)
			.stream()
			.flatMap((token) -> this.verifier.cookieClaims(token).stream())
			// Otherwise any API that has seen a client's token could end its session.
			.filter((claims) -> claims.actor() != null || claims.audiences().contains(claims.issuer()))
			.map(SessionTokenClaims::sessionId)
			.collect(Collectors.toCollection(LinkedHashSet::new));
	}

	/** The claims of an impersonation in the cookie, even if it has ended. */
	public Optional<SessionTokenClaims> impersonation(HttpServletRequest request) {
		return this.spec.values(request)
			.stream()
			.flatMap((token) -> this.verifier.cookieClaims(token).stream())
			.filter((claims) -> claims.actor() != null)
			.findFirst();
	}

	/** The claims of the token with which the request holds this session. */
	Optional<SessionTokenClaims> claims(String sessionId, boolean bearer, HttpServletRequest request) {
		Stream<String> sent = bearer ? Requests.bearerToken(request).stream() : this.spec.values(request).stream();
		return Stream.concat(sent, Stream.ofNullable((String) request.getAttribute(ISSUED)))
			.flatMap((token) -> this.verifier.claims(token).stream())
			.filter((claims) -> claims.sessionId().equals(sessionId))
			.findFirst();
	}

	/** Lets a second {@code replace} in the same request find the first one's claims. */
	void rememberIssued(String token, HttpServletRequest request) {
		request.setAttribute(ISSUED, token);
	}

	public void checkFits(SessionRow row, String token) {
		SessionTooLargeException.checkFits(this.spec, token, row.type());
	}

	public void set(HttpServletResponse response, String token, long expiresAt) {
		this.spec.set(response, token, Duration.ofSeconds(expiresAt - this.clock.millis() / 1000));
	}

}
