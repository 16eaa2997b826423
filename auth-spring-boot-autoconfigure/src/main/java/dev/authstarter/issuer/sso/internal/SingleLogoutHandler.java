package dev.authstarter.issuer.sso.internal;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.issuer.internal.IdTokenHint;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionListeners;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.SignOutParticipant;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Ends a browser's SSO session together with every session that came from it. */
final class SingleLogoutHandler implements SignOutParticipant {

	private final SsoSessionRepository ssoSessions;

	private final SsoCookie cookie;

	private final SessionRepository sessions;

	private final SessionRevoker revoker;

	private final CrossSiteCheck crossSite;

	private final SessionIssuer issuer;

	private final SessionListeners listeners;

	SingleLogoutHandler(SsoSessionRepository ssoSessions, SsoCookie cookie, SessionRepository sessions,
			SessionRevoker revoker, CrossSiteCheck crossSite, SessionIssuer issuer, SessionListeners listeners) {
		this.ssoSessions = ssoSessions;
		this.cookie = cookie;
		this.sessions = sessions;
		this.revoker = revoker;
		this.crossSite = crossSite;
		this.issuer = issuer;
		this.listeners = listeners;
	}

	@Override
	public boolean endsClientSessions() {
		return true;
	}

	@Override
	public boolean isSignedIn(HttpServletRequest request, HttpServletResponse response) {
		return this.cookie.read(request).isPresent();
	}

	@Override
	public void signOut(Set<String> sessionIds, HttpServletRequest request, HttpServletResponse response) {
		Set<String> browsers = browsersOf(sessionIds);
		// The cookie is SameSite=None, so on its own it is no protection against CSRF.
		Optional<String> current = this.cookie.browserId(request)
			.filter((browser) -> browsers.contains(browser) || !this.crossSite.isCrossSite(request));
		current.ifPresent(browsers::add);
		browsers.forEach((browser) -> logOut(browser, request));
		if (current.isPresent()) {
			this.cookie.clear(response);
		}
	}

	/** False if all of these have already ended, as on a repeated request. */
	boolean hasActiveSession(Set<String> sessionIds, Set<String> browsers) {
		return sessionIds.stream().anyMatch((id) -> this.sessions.findById(id).isPresent()) || browsers.stream()
			.anyMatch((id) -> this.ssoSessions.find(id).isPresent() || this.sessions.existsByBrowser(id));
	}

	/** The browsers that these sessions came from, ignoring sessions of clients. */
	Set<String> browsersOf(Set<String> sessionIds) {
		return sessionIds.stream()
			.flatMap((id) -> this.sessions.findById(id).stream())
			.filter((row) -> row.delivery() != SessionRow.Delivery.CLIENT)
			.flatMap((row) -> Stream.ofNullable(row.source().browser()))
			.collect(Collectors.toCollection(LinkedHashSet::new));
	}

	/** The SSO session goes first, so that it cannot create a session meanwhile. */
	void logOut(String browser, HttpServletRequest request) {
		this.ssoSessions.remove(browser);
		// Listeners hear of the application's own session before those of clients.
		this.revoker.revokeByBrowser(browser, SessionRevokedEvent.Reason.SIGNED_OUT)
			.stream()
			.sorted(Comparator.comparing((SessionRow row) -> !row.belongsToBrowser()))
			.forEach((row) -> report(row, request));
	}

	void logOut(IdTokenHint hint, HttpServletRequest request) {
		Optional<SessionRow> hinted = this.sessions.findById(hint.sessionId());
		hinted.map((row) -> row.source().browser()).ifPresent((browser) -> {
			this.ssoSessions.recordLogout(browser);
			logOut(browser, request);
		});
		if (this.revoker.revokeSessionOnly(hint.sessionId(), SessionRevokedEvent.Reason.SIGNED_OUT)) {
			hinted.ifPresent((row) -> report(row, request));
		}
	}

	private void report(SessionRow row, HttpServletRequest request) {
		this.issuer.session(row).ifPresent((session) -> this.listeners.signedOut(session, request));
	}

}
