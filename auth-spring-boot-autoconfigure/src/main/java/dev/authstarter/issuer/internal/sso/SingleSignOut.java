package dev.authstarter.issuer.internal.sso;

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
import dev.authstarter.session.internal.cookie.OwnCookieSessions;
import dev.authstarter.session.internal.cookie.SignOutScope;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.session.internal.row.SessionWatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Ends a browser's remembered sign-in with every session that came from it, and tells the
 * clients.
 */
public final class SingleSignOut implements SignOutScope, SessionWatcher {

	private final RememberedSignIns signIns;

	private final SignInCookie cookie;

	private final SessionRows rows;

	private final Consumer<SessionRow> notices;

	private final CrossSiteCheck crossSite;

	public SingleSignOut(RememberedSignIns signIns, SignInCookie cookie, SessionRows rows, Consumer<SessionRow> notices,
			CrossSiteCheck crossSite) {
		this.signIns = signIns;
		this.cookie = cookie;
		this.rows = rows;
		this.notices = notices;
		this.crossSite = crossSite;
	}

	/** Takes part in each revocation and sign-out from now on. */
	public void follow(OwnCookieSessions sessions) {
		this.rows.addDependents(this.signIns);
		this.rows.addWatcher(this);
		sessions.setSignOutScope(this);
	}

	@Override
	public boolean reachesClients() {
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
			.filter((browser) -> browsers.contains(browser) || !this.crossSite.isForeign(request));
		own.ifPresent(browsers::add);
		browsers.forEach(this::end);
		own.ifPresent((any) -> this.cookie.clear(response));
	}

	Optional<String> browserOf(HttpServletRequest request) {
		return this.cookie.read(request).map(SignInCookie.Value::browser);
	}

	/** False if the cookies name only what has ended, as after the first press of two. */
	boolean hasAnyToEnd(Set<String> sessionIds, Set<String> browsers) {
		return sessionIds.stream().anyMatch((id) -> this.rows.find(id).isPresent())
				|| browsers.stream().anyMatch((browser) -> this.signIns.exists(browser) || this.rows.anyFrom(browser));
	}

	/** Where the application's own sessions among these came from. */
	Set<String> browsersOf(Set<String> sessionIds) {
		return sessionIds.stream()
			.flatMap((id) -> this.rows.find(id).stream())
			.map(SessionRows.Stored::row)
			.filter((row) -> row.delivery() != SessionRow.Delivery.CLIENT)
			.flatMap((row) -> Stream.ofNullable(row.source().browser()))
			.collect(Collectors.toCollection(LinkedHashSet::new));
	}

	/** The sign-in goes first, so that no new session can follow those that are found. */
	void end(String browser) {
		this.signIns.forget(browser);
		this.rows.revokeAllFrom(browser, SessionRevokedEvent.Reason.SIGNED_OUT);
	}

	void end(IdTokenHint hint) {
		this.rows.find(hint.sessionId()).map((stored) -> stored.row().source().browser()).ifPresent((browser) -> {
			this.signIns.noteSignOut(browser);
			end(browser);
		});
		this.rows.revokeAlone(hint.sessionId(), SessionRevokedEvent.Reason.SIGNED_OUT);
	}

	@Override
	public void adding(SessionRow row) {
		String browser = row.source().browser();
		if (browser != null && row.ancestry() != null) {
			this.signIns.note(row, browser);
		}
	}

	@Override
	public void dismissing(SessionRow row) {
		// A third party has no say over the person's sign-in.
		if (Grant.of(row).filter(Grant::isThirdParty).isEmpty()) {
			Optional.ofNullable(row.source().browser()).ifPresent((browser) -> {
				this.signIns.noteSignOut(browser);
				this.signIns.forget(browser);
			});
		}
	}

	@Override
	public void ended(SessionRow row) {
		this.notices.accept(row);
	}

}
