package dev.authstarter.issuer.sso.internal;

import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.token.IdTokenHint;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.cookie.SignOutParticipant;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Ends a browser's remembered sign-in with every session that came from it, and tells the
 * clients.
 */
public final class SingleLogoutHandler implements SignOutParticipant, SessionHook {

	private final SsoSessionRepository signIns;

	private final SsoCookie cookie;

	private final SessionRepository sessionRepository;

	private final Consumer<SessionRow> notices;

	private final CrossSiteCheck crossSite;

	public SingleLogoutHandler(SsoSessionRepository signIns, SsoCookie cookie, SessionRepository sessions,
			Consumer<SessionRow> notices, CrossSiteCheck crossSite) {
		this.signIns = signIns;
		this.cookie = cookie;
		this.sessionRepository = sessions;
		this.notices = notices;
		this.crossSite = crossSite;
	}

	/** Takes part in each revocation and sign-out from now on. */
	public void follow(LocalCookieSessions cookieSessions) {
		this.sessionRepository.addDependents(this.signIns);
		this.sessionRepository.addWatcher(this);
		cookieSessions.setSignOutScope(this);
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
		// The cookie also comes with a form that a foreign site has posted.
		Optional<String> own = browserOf(request)
			.filter((browser) -> browsers.contains(browser) || !this.crossSite.isCrossSite(request));
		own.ifPresent(browsers::add);
		browsers.forEach(this::end);
		own.ifPresent((any) -> this.cookie.clear(response));
	}

	Optional<String> browserOf(HttpServletRequest request) {
		return this.cookie.read(request).map(SsoCookie.Value::browser);
	}

	/** False if the cookies name only what has ended, as after the first press of two. */
	boolean hasActiveSession(Set<String> sessionIds, Set<String> browsers) {
		return sessionIds.stream().anyMatch((id) -> this.sessionRepository.findSnapshot(id).isPresent()) || browsers
			.stream()
			.anyMatch((browser) -> this.signIns.exists(browser) || this.sessionRepository.existsByBrowser(browser));
	}

	/** Where the application's own sessions among these came from. */
	Set<String> browsersOf(Set<String> sessionIds) {
		return sessionIds.stream()
			.flatMap((id) -> this.sessionRepository.findSnapshot(id).stream())
			.map(SessionRepository.Snapshot::row)
			.filter((row) -> row.delivery() != SessionRow.Delivery.CLIENT)
			.flatMap((row) -> Stream.ofNullable(row.source().browser()))
			.collect(Collectors.toCollection(LinkedHashSet::new));
	}

	/** The sign-in goes first, so that no new session can follow those that are found. */
	void end(String browser) {
		this.signIns.remove(browser);
		this.sessionRepository.revokeByBrowser(browser, SessionRevokedEvent.Reason.SIGNED_OUT);
	}

	void end(IdTokenHint hint) {
		this.sessionRepository.findSnapshot(hint.sessionId())
			.map((snapshot) -> snapshot.row().source().browser())
			.ifPresent((browser) -> {
				this.signIns.recordLogout(browser);
				end(browser);
			});
		this.sessionRepository.revokeSessionOnly(hint.sessionId(), SessionRevokedEvent.Reason.SIGNED_OUT);
	}

	@Override
	public void beforeSave(SessionRow row) {
		String browser = row.source().browser();
		if (browser != null && row.ancestry() != null) {
			this.signIns.indexBySubject(row, browser);
		}
	}

	@Override
	public void beforeSignOut(SessionRow row) {
		// A third party has no say over the person's sign-in.
		if (Grant.of(row).filter(Grant::isThirdParty).isEmpty()) {
			Optional.ofNullable(row.source().browser()).ifPresent((browser) -> {
				this.signIns.recordLogout(browser);
				this.signIns.remove(browser);
			});
		}
	}

	@Override
	public void afterRevoke(SessionRow row) {
		this.notices.accept(row);
	}

}
