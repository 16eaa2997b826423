package dev.authstarter.session.internal.cookie;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionTooLargeException;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import dev.authstarter.session.internal.verification.SessionVerifier;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** The session cookie of an application that issues its own sessions. */
public final class LocalCookieSessions implements CookieSessions {

	/** The token that {@code replace} has issued during this request. */
	private static final String ISSUED = LocalCookieSessions.class.getName() + ".issued";

	private final CookieSpec cookie;

	private final SessionVerifier verifier;

	private final SessionIssuer issuer;

	private final SessionRepository sessions;

	private final CookieRenewal renewal;

	private final SessionReplacement replacement;

	private final Clock clock;

	private final Supplier<SessionReplacementGuard> replacementGuard;

	private final Supplier<List<SignOutParticipant>> scopes;

	private volatile @Nullable SignOutParticipant scope;

	public LocalCookieSessions(CookieSpec cookie, SessionVerifier verifier, SessionIssuer issuer,
			SessionRepository sessions, CookieRenewal renewal, SessionReplacement replacement,
			Supplier<SessionReplacementGuard> replacementGuard, Supplier<List<SignOutParticipant>> scopes,
			Clock clock) {
		this.cookie = cookie;
		this.verifier = verifier;
		this.issuer = issuer;
		this.sessions = sessions;
		this.renewal = renewal;
		this.replacement = replacement;
		this.replacementGuard = replacementGuard;
		this.scopes = scopes;
		this.clock = clock;
	}

	public CookieSpec cookie() {
		return this.cookie;
	}

	@Override
	public boolean isPresent(HttpServletRequest request) {
		return !this.cookie.values(request).isEmpty();
	}

	@Override
	public Result read(HttpServletRequest request, boolean renew) {
		for (String token : this.cookie.values(request)) {
			Optional<VerifiedSession<?>> session = this.verifier.verify(token);
			if (session.isPresent()) {
				return renew ? renewed(session.get()) : new Result(session.get(), null);
			}
		}
		// The cookie stays: on localhost it may be that of an application on another
		// port.
		return Result.NONE;
	}

	private Result renewed(VerifiedSession<?> session) {
		CookieRenewal.Result result = this.renewal.renewIfDue(session, this::checkSize);
		if (result instanceof CookieRenewal.Renewed renewed) {
			return new Result(renewed.session(), (response) -> {
				// A slow request must not put back a cookie that has since been cleared
				// or replaced.
				if (this.renewal.isLive(session.id())) {
					set(response, renewed.token(), renewed.session().expiresAt());
				}
			});
		}
		return (result instanceof CookieRenewal.Ended) ? new Result(null, this.cookie::clear)
				: new Result(session, null);
	}

	@Override
	public void signOut(HttpServletRequest request, HttpServletResponse response) {

		Set<String> ids = cookieSessionIds(request);
		Set<String> all = new LinkedHashSet<>(ids);
		held(request).ifPresent((current) -> all.add(current.id()));
		signOutParticipants().forEach((one) -> one.signOut(all, request, response));
		held(request).ifPresent((current) -> {
			if (current.bearer()) {
				this.sessions.revoke(current.id(), SessionRevokedEvent.Reason.SIGNED_OUT);
			}
			else {
				ids.add(current.id());
			}
		});
		end(ids, SessionRevokedEvent.Reason.SIGNED_OUT);
		this.cookie.clear(response);
	}

	@Override
	public Optional<RequestSession> replace(Object record, HttpServletRequest request, HttpServletResponse response) {
		Optional<SessionReplacement.CurrentSession> current = held(request);
		Set<String> others = cookieSessionIds(request);
		current.ifPresent((old) -> others.remove(old.id()));
		return this.replacement
			.replace(current.orElse(null), record, Requests.userAgent(request), this::checkSize,
					() -> end(others, SessionRevokedEvent.Reason.REPLACED),
					(heir, onboarded) -> this.replacementGuard.get().intercept(heir, onboarded, request, response))
			.map((result) -> {
				if (!(result instanceof CookieRenewal.Renewed issued)) {
					this.cookie.clear(response);
					return RequestSession.ABSENT;
				}
				request.setAttribute(ISSUED, issued.token());
				set(response, issued.token(), issued.session().expiresAt());
				return RequestSession.valid(issued.session(), false);
			});
	}

	/** What else a sign-out ends in a browser. */
	public List<SignOutParticipant> signOutParticipants() {
		return Stream.concat(this.scopes.get().stream(), Stream.ofNullable(this.scope)).distinct().toList();
	}

	public void setSignOutScope(SignOutParticipant scope) {
		this.scope = scope;
	}

	/**
	 * Stores a changed session under a new id and ends the old one, so that a copy of its
	 * token gains nothing from the change.
	 * @param bearer whether the token goes into the answer, and not into the cookie
	 * @return empty if the session has ended meanwhile
	 */
	public Optional<Rotated> rotate(SessionRow changed, boolean bearer, HttpServletResponse response) {
		SessionRow row = this.issuer.withNewId(changed);
		String token = this.issuer.token(row);
		BooleanSupplier takesOver = () -> this.sessions.revoke(changed.id(), SessionRevokedEvent.Reason.REPLACED);
		boolean rotated = bearer ? this.issuer.saveIf(row, takesOver) : startIf(row, takesOver, List.of(), response);
		return rotated ? Optional.of(new Rotated(row, token)) : Optional.empty();
	}

	/** The token of a new cookie session, for a test that plays the browser. */
	public String create(Object record) {
		SessionRow row = this.issuer.draft(record, null, null, SessionRow.Delivery.COOKIE,
				SessionRow.Source.APPLICATION);
		String token = this.issuer.token(row);
		this.issuer.save(row);
		return token;
	}

	/**
	 * Stores a new session, ends those of the replaced that are the browser's own, and
	 * sets the cookie. The condition is asked once the session is stored, so that no
	 * revocation falls between the two.
	 */
	public boolean startIf(SessionRow row, BooleanSupplier condition, Collection<String> replaced,
			HttpServletResponse response) {
		String token = this.issuer.token(row);
		checkSize(row, token);
		boolean started = this.issuer.saveIf(row, () -> {
			boolean holds = condition.getAsBoolean();
			end(holds ? replaced : List.of(), SessionRevokedEvent.Reason.REPLACED);
			return holds;
		});
		if (started) {
			set(response, token, Instant.ofEpochSecond(row.expiresAt()));
		}
		return started;
	}

	/**
	 * The sessions that the cookie names, even by a token that a renewal has outdated.
	 */
	public Set<String> cookieSessionIds(HttpServletRequest request) {
		return this.cookie.values(request)
			.stream()
			.flatMap((token) -> this.verifier.claims(token).stream())
			// Or any API that once saw a client's token could end that client's session.
			.filter((claims) -> claims.audiences().contains(claims.issuer()))
			.map(SessionTokenClaims::sessionId)
			.collect(Collectors.toCollection(LinkedHashSet::new));
	}

	private Optional<SessionReplacement.CurrentSession> held(HttpServletRequest request) {
		return RequestSession.of(request)
			.flatMap((found) -> found.sessionOrThrow()
				.map((session) -> new SessionReplacement.CurrentSession(session.id(), found.bearer(),
						claimsOf(session.id(), found.bearer(), request))));
	}

	private Optional<SessionTokenClaims> claimsOf(String sessionId, boolean bearer, HttpServletRequest request) {
		List<String> tokens = new ArrayList<>(
				bearer ? Requests.bearerToken(request).stream().toList() : this.cookie.values(request));
		if (request.getAttribute(ISSUED) instanceof String issued) {
			tokens.add(issued);
		}
		return tokens.stream()
			.flatMap((token) -> this.verifier.claims(token).stream())
			.filter((claims) -> claims.sessionId().equals(sessionId))
			.findFirst();
	}

	private void end(Collection<String> ids, SessionRevokedEvent.Reason reason) {
		ids.forEach((id) -> this.sessions.revokeIfBrowserSession(id, reason));
	}

	private void checkSize(SessionRow row, String token) {
		SessionTooLargeException.checkFits(this.cookie, token, row.type());
	}

	private void set(HttpServletResponse response, String token, Instant expiresAt) {
		this.cookie.set(response, token, Duration.ofSeconds(expiresAt.getEpochSecond() - this.clock.millis() / 1000));
	}

	/** A session under its new id. */
	public record Rotated(SessionRow row, String token) {

		@Override
		public String toString() {
			return "Rotated[" + this.row + "]";
		}

	}

}
