package dev.authstarter.issuer.consent.internal;

import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;

import dev.authstarter.internal.Bytes;
import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.completion.PreviousAuthentication;
import dev.authstarter.signin.internal.completion.RememberedSignInHook;
import dev.authstarter.signin.internal.handler.PreviousAuthenticationHandler;
import dev.authstarter.web.internal.security.SessionResolver;

/**
 * Lets a user who is already signed in authorize a third-party client or a device without
 * signing in again.
 */
public record ExistingSignInResolver(SessionResolver resolver, SessionRepository sessions,
		Optional<RememberedSignInHook> singleSignOn, PreviousAuthenticationHandler handler) {

	/**
	 * Tries the application's own session, then the SSO session. Empty if the user must
	 * sign in.
	 */
	public Optional<Reply> authorize(Grant grant, Predicate<PreviousAuthentication> acceptable, boolean silent,
			Map<String, String> extra, RouteRequest routeRequest) {
		BiFunction<Optional<PreviousAuthentication>, Grant, Optional<Reply>> attempt = (candidate, bound) -> candidate
			.filter(acceptable)
			.flatMap((previous) -> this.handler.forClient(previous, silent, routeRequest, bound.values(), extra));
		return cookieSession(routeRequest)
			.flatMap((row) -> attempt.apply(PreviousAuthentication.of(row), boundTo(row, grant)))
			.or(() -> attempt.apply(ssoSession(routeRequest), grant));
	}

	public boolean isSignedIn(RouteRequest routeRequest) {
		return cookieSession(routeRequest).isPresent() || ssoSession(routeRequest).isPresent();
	}

	/**
	 * Revoking the user's sessions must also reach the new one. A third-party client may
	 * get another subject, since its consent links the two; any other client may not.
	 */
	private static Grant boundTo(SessionRow session, Grant grant) {
		return grant.isThirdParty() ? grant.with(ConsentAttributes.SESSION_OWNER, Bytes.digest(session.subject()))
				: grant.with(Grant.SUBJECT, session.subject());
	}

	private Optional<PreviousAuthentication> ssoSession(RouteRequest routeRequest) {
		return this.singleSignOn.flatMap((sso) -> sso.find(routeRequest.request()));
	}

	/** An API key or a client's token is no sign-in, even if it is sent as the cookie. */
	private Optional<SessionRow> cookieSession(RouteRequest routeRequest) {
		RequestSession found = this.resolver.resolve(routeRequest.request(), routeRequest.response(), false);
		if (found.bearer()) {
			return Optional.empty();
		}
		return found.sessionOrThrow()
			.flatMap((session) -> this.sessions.findById(session.id()))
			.filter((row) -> row.delivery() == SessionRow.Delivery.COOKIE);
	}

}
