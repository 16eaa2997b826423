package dev.authstarter.issuer.sso.internal;

import java.util.Optional;
import java.util.Set;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.internal.IdTokenHint;
import dev.authstarter.issuer.internal.IdTokenHintReader;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.web.internal.route.PendingSignInCanceller;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Finds and ends the sessions that an RP-initiated logout request refers to. */
record EndSessionService(SingleLogoutHandler singleLogout, SsoCookie cookie, LocalCookieSessions cookieSessions,
		PendingSignInCanceller canceller, IdTokenHintReader hints) {

	Target findTarget(HttpServletRequest request) {
		Set<String> sessionIds = this.cookieSessions.cookieSessionIds(request);
		Set<String> browsers = this.singleLogout.browsersOf(sessionIds);
		this.cookie.browserId(request).ifPresent(browsers::add);
		return new Target(sessionIds, browsers,
				Requests.field(request, "id_token_hint").flatMap((token) -> this.hints.verified(token, browsers)));
	}

	/**
	 * Anyone could send the browser here with an ID token of their own, so only a token
	 * that was issued to this browser skips the confirmation (RP-Initiated Logout §2).
	 */
	boolean needsConfirmation(Target target) {
		return target.hint().filter((hint) -> target.browsers().stream().anyMatch(hint::isFrom)).isEmpty()
				&& this.singleLogout.hasActiveSession(target.sessionIds(), target.browsers());
	}

	void logOut(Target target, HttpServletRequest request, HttpServletResponse response) {
		target.hint().ifPresent((hint) -> this.singleLogout.logOut(hint, request));
		if (target.sessionIds().isEmpty() && target.browsers().isEmpty()) {
			// The browser's first sign-in may still be pending.
			this.canceller.signOut(target.sessionIds(), request, response);
			return;
		}
		target.browsers().forEach((browser) -> this.singleLogout.logOut(browser, request));
		this.cookieSessions.signOut(request, response);
		this.cookie.clear(response);
	}

	record Target(Set<String> sessionIds, Set<String> browsers, Optional<IdTokenHint> hint) {
	}

}
