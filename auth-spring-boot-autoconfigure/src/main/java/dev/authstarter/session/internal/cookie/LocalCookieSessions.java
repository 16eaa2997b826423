package dev.authstarter.session.internal.cookie;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.session.SessionRevokedEvent.Reason;
import dev.authstarter.session.internal.Actor;
import dev.authstarter.session.internal.SessionListeners;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionLineages;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Cookie sessions in an application that issues its own sessions. */
public final class LocalCookieSessions implements CookieSessions {

	private final SessionCookie cookie;

	private final SessionIssuer issuer;

	private final SessionRevoker revoker;

	private final CookieRenewal renewal;

	private final SessionReplacement replacement;

	private final Supplier<List<SignOutParticipant>> participants;

	private final SessionListeners listeners;

	public LocalCookieSessions(SessionCookie cookie, SessionIssuer issuer, SessionRevoker revoker,
			CookieRenewal renewal, SessionReplacement replacement, Supplier<List<SignOutParticipant>> participants,
			SessionListeners listeners) {
		this.cookie = cookie;
		this.issuer = issuer;
		this.revoker = revoker;
		this.renewal = renewal;
		this.replacement = replacement;
		this.participants = participants;
		this.listeners = listeners;

	}

	public CookieSpec cookie() {
		return this.cookie.spec();
	}

	/** The ids in the request's session cookies, even of expired or revoked tokens. */
	public Set<String> cookieSessionIds(HttpServletRequest request) {
		return this.cookie.sessionIds(request);
	}

	@Override
	public Optional<String> cookieName() {
		return Optional.of(cookie().name());
	}

	@Override
	public List<String> tokens(HttpServletRequest request) {
		return cookie().values(request);
	}

	@Override
	public boolean isPresent(HttpServletRequest request) {
		return !cookie().values(request).isEmpty();
	}

	@Override
	public Result read(HttpServletRequest request, boolean renew) {
		VerifiedSession<?> session = this.cookie.verify(request).orElse(null);
		if (session == null) {
			// The cookie is not cleared: on localhost it may belong to an application on
			// another port.
			return Result.NONE;
		}

		return renew ? renewIfDue(session) : new Result(session, null);
	}

	private Result renewIfDue(VerifiedSession<?> session) {
		CookieRenewal.Result result = this.renewal.renewIfDue(session);
		if (result instanceof CookieRenewal.Renewed renewed) {
			return new Result(renewed.session(), (response) -> this.renewal.setCookie(renewed, response));
		}
		if (result instanceof CookieRenewal.Ended ended) {
			if (ended.reason() != null) {
				// A store failure propagates, so that a refused session is not served.
				this.revoker.revoke(session.id(), ended.reason());
			}
			return new Result(null, cookie()::clear);
		}
		return new Result(session, null);
	}

	@Override
	public void signOut(HttpServletRequest request, HttpServletResponse response) {
		Set<String> ids = cookieSessionIds(request);
		Optional<SessionReplacement.CurrentSession> current = currentSession(request);
		current.ifPresent((session) -> ids.add(session.id()));
		this.cookie.impersonation(request)
			.map(SessionTokenClaims::actor)
			.ifPresent((actor) -> ids.add(actor.sessionId()));
		Optional<VerifiedSession<?>> own = RequestSession.of(request)
			.map(RequestSession::session)
			.flatMap(this::ownSession);
		this.participants.get().forEach((participant) -> participant.signOut(ids, request, response));
		if (current.isPresent() && current.get().bearer()) {
			this.revoker.revoke(current.get().id(), Reason.SIGNED_OUT);
			ids.remove(current.get().id());
		}
		revokeBrowserSessions(ids, Reason.SIGNED_OUT);
		cookie().clear(response);
		own.ifPresent((session) -> this.listeners.signedOut(session, request));
	}

	/** During an impersonation, it is the actor who signs out. */
	private Optional<VerifiedSession<?>> ownSession(VerifiedSession<?> session) {
		Actor actor = session.impersonator();
		return (actor != null) ? this.issuer.findSession(actor.sessionId()) : Optional.of(session);
	}

	@Override
	public Optional<RequestSession> replace(Object record, HttpServletRequest request, HttpServletResponse response) {
		Optional<SessionReplacement.CurrentSession> current = currentSession(request);
		Set<String> others = cookieSessionIds(request);
		current.ifPresent((session) -> others.remove(session.id()));
		return this.replacement.plan(current.orElse(null), record, request, response)
			.flatMap((plan) -> execute(plan, others, request, response));
	}

	private Optional<RequestSession> execute(SessionReplacement.Plan plan, Set<String> others,
			HttpServletRequest request, HttpServletResponse response) {
		SessionRow row = SessionLineages.asSuccessor(plan.row(), plan.replacedId());
		String token = this.issuer.token(row);
		this.cookie.checkFits(row, token);
		BooleanSupplier revokeOld = () -> {
			revokeBrowserSessions(others, Reason.REPLACED);
			return this.revoker.revokeReplaced(row, plan.replacedId());
		};
		Runnable deferral = plan.deferral();
		if (!((deferral != null) ? revokeOld.getAsBoolean() : this.issuer.saveIf(row, revokeOld))) {
			return Optional.empty();
		}
		if (deferral != null) {
			deferral.run();
			cookie().clear(response);
			return Optional.of(RequestSession.ABSENT);
		}
		this.listeners.replaced(row);
		this.cookie.rememberIssued(token, request);
		this.cookie.set(response, token, row.expiresAt());
		return Optional.of(RequestSession.valid(this.issuer.session(row).orElseThrow(), false));
	}

	/**
	 * Stores a changed session under a new id and revokes the old one, so that a stolen
	 * copy of its token gains nothing from the change (session fixation). For the same
	 * reason, its open connections are closed.
	 * @param bearer whether the caller returns the token, instead of setting the cookie
	 * @return empty if the session has ended meanwhile
	 */
	public Optional<Rotated> rotate(SessionRow changed, boolean bearer, HttpServletResponse response) {
		SessionRow row = this.issuer.withNewId(changed);
		String token = this.issuer.token(row);
		BooleanSupplier revokeOld = () -> this.revoker.revoke(changed.id(), Reason.REPLACED);
		boolean rotated = bearer ? this.issuer.saveIf(row, revokeOld) : startIf(row, revokeOld, List.of(), response);
		if (!rotated) {
			return Optional.empty();
		}
		this.listeners.replaced(row);
		return Optional.of(new Rotated(row, token));
	}

	/** The token of a new cookie session, for the test starter. */
	public String create(Object record) {
		return this.issuer.create(record, null, SessionRow.Delivery.COOKIE, (row) -> {
		});
	}

	/**
	 * Stores a new session, revokes the browser's earlier ones, and sets the cookie. The
	 * condition is evaluated after the session is stored, so that a concurrent revocation
	 * either finds the session or makes the condition false.
	 */
	public boolean startIf(SessionRow row, BooleanSupplier condition, Collection<String> replacedIds,
			HttpServletResponse response) {
		String token = this.issuer.token(row);
		this.cookie.checkFits(row, token);
		boolean started = this.issuer.saveIf(row, () -> {
			boolean met = condition.getAsBoolean();
			if (met) {
				revokeBrowserSessions(replacedIds, Reason.REPLACED);
			}
			return met;
		});
		if (started) {
			this.cookie.set(response, token, row.expiresAt());
		}
		return started;
	}

	private Optional<SessionReplacement.CurrentSession> currentSession(HttpServletRequest request) {
		RequestSession found = RequestSession.of(request).orElse(RequestSession.ABSENT);
		return found.sessionOrThrow()
			.map((session) -> new SessionReplacement.CurrentSession(session.id(), found.bearer(),
					this.cookie.claims(session.id(), found.bearer(), request)));
	}

	private void revokeBrowserSessions(Collection<String> ids, Reason reason) {
		ids.forEach((id) -> this.revoker.revokeIfBrowserSession(id, reason));
	}

	/** A session under its new id. */
	public record Rotated(SessionRow row, String token) {

		@Override
		public String toString() {
			return "Rotated[" + this.row + "]";
		}

	}

}
