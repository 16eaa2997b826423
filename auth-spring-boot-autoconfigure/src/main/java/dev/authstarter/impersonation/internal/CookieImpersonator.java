package dev.authstarter.impersonation.internal;

import java.util.Optional;

import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.SessionRevokedEvent.Reason;
import dev.authstarter.session.internal.Actor;
import dev.authstarter.session.internal.ImpersonationDeniedException;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.HttpSessionBinding;
import dev.authstarter.session.internal.cookie.Impersonator;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.cookie.SessionCookie;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionLiveness;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import dev.authstarter.web.internal.security.SessionResolver;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.ResponseStatus;

/**
 * Switches the session cookie between the actor's token and the impersonation's. The
 * actor's session stays stored meanwhile, and its token is signed again at the end.
 */
record CookieImpersonator(ImpersonationSessions impersonations, SessionResolver resolver, SessionCookie cookie,
		ActorCookie actorCookie, SessionIssuer issuer, SessionRepository sessions, SessionLiveness liveness,
		RedirectTargets redirects) implements Impersonator {

	private static final int MAX_REASON_LENGTH = 500;

	@Override
	public RequestSession start(Object record, @Nullable String subject, String reason, @Nullable String returnTo,
			HttpServletRequest request, HttpServletResponse response) {

		RequestSession found = this.resolver.resolveForChange(request, response);
		ImpersonationDeniedException.throwIfImpersonating("SessionContext.impersonate");
		Assert.state(Requests.isUnsafe(request),
				"An impersonation cannot start in a GET request, which has no CSRF check");
		SessionRow actor = this.impersonations.requireActor(found);
		SessionRow draft = this.impersonations.draft(actor, record, subject, checked(reason));
		this.cookie.checkFits(draft, this.issuer.token(draft));
		SessionRow row = this.impersonations.start(actor, draft);
		String page = this.redirects.resolve((returnTo != null) ? returnTo : request.getHeader(HttpHeaders.REFERER))
			.filter((url) -> url.length() <= RedirectTargets.MAX_LENGTH)
			.orElse(null);
		this.actorCookie.set(new ActorCookie.Value(actor.id(), page, actor.expiresAt()), response);
		// The cookie outlasts its token, so that the actor can still return after the
		// expiry.
		return switchTo(row, actor.expiresAt(), request, response);
	}

	private static String checked(String reason) {
		if (!StringUtils.hasText(reason) || reason.length() > MAX_REASON_LENGTH) {
			throw new InvalidReasonException();
		}
		return reason.strip();
	}

	@Override
	public RequestSession stop(HttpServletRequest request, HttpServletResponse response) {
		RequestSession found = this.resolver.resolve(request, response, false);
		SessionTokenClaims token = this.cookie.impersonation(request).orElse(null);
		if (token == null || found.bearer()) {
			findWithheld(request).ifPresent((row) -> this.impersonations.end(row.id(), Reason.SIGNED_OUT));
			return found;
		}
		Optional<SessionRow> actor = findActorSession(token, request);
		this.impersonations.end(token.sessionId(), Reason.SIGNED_OUT);
		if (actor.isEmpty()) {
			this.cookie.spec().clear(response);
			HttpSessionBinding.of(request).signedOut(request, response);
			return RequestSession.ABSENT.saveTo(request);
		}
		this.actorCookie.read(request).ifPresent((value) -> this.actorCookie.expireSoon(value, response));
		return switchTo(actor.get(), actor.get().expiresAt(), request, response);
	}

	/**
	 * Empty if it has ended, or if this is not the browser that began the impersonation.
	 */
	Optional<SessionRow> findActorSession(SessionTokenClaims token, HttpServletRequest request) {
		return this.actorCookie.read(request)
			.map(ActorCookie.Value::sessionId)
			.filter((id) -> token.actor() != null && token.actor().sessionId().equals(id))
			.flatMap(this.sessions::findById)
			.filter((row) -> this.issuer.session(row).isPresent());
	}

	private RequestSession switchTo(SessionRow row, long cookieExpiresAt, HttpServletRequest request,
			HttpServletResponse response) {
		this.cookie.set(response, this.issuer.token(row), cookieExpiresAt);
		// A sign-in alone would keep the data of an HttpSession that has no owner yet.
		HttpSessionBinding.of(request).signedOut(request, response);
		HttpSessionBinding.of(request).signedIn(row.subject(), request, response);
		return RequestSession.valid(this.issuer.session(row).orElseThrow(), false).saveTo(request);
	}

	/**
	 * Whether the browser has an impersonation that has not ended, even if the request
	 * has a bearer token.
	 */
	boolean isActive(HttpServletRequest request) {
		if (this.cookie.impersonation(request).isEmpty()) {
			return findWithheld(request).isPresent();
		}
		return this.cookie.verify(request)
			.filter((session) -> session.impersonator() != null && mayContinue(session.id(), session.impersonator()))
			.isPresent();
	}

	/**
	 * The impersonation of a browser that has not sent its session cookie, because of
	 * SameSite.
	 */
	private Optional<SessionRow> findWithheld(HttpServletRequest request) {
		return this.actorCookie.read(request)
			.filter((value) -> this.cookie.spec().values(request).isEmpty())
			.flatMap((value) -> this.sessions.findById(value.sessionId()))
			.flatMap(this.impersonations::findStartedBy);
	}

	@Override
	public boolean mayContinue(String sessionId, Actor actor) {
		if (this.liveness.isLiveAndUnchanged(actor.sessionId())) {
			return true;
		}
		this.impersonations.end(sessionId, Reason.REFUSED);
		return false;
	}

	/** The reason usually comes straight from a form. */
	@ResponseStatus(HttpStatus.BAD_REQUEST)
	private static final class InvalidReasonException extends IllegalArgumentException {

		InvalidReasonException() {
			super("An impersonation needs a reason of 1 to %d characters".formatted(MAX_REASON_LENGTH));
		}

	}

}
