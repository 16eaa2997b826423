package dev.authstarter.issuer.sso.internal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

import dev.authstarter.internal.Json;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionSourceCustomizer;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.completion.RememberedSignInHook;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.Reauthentication;
import dev.authstarter.web.internal.route.PendingSignInCanceller;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Remembers sign-ins so that a browser is one person in every application: a sign-in by
 * somebody else first ends the sessions that came from that browser.
 */
public final class SsoSessionManager implements RememberedSignInHook {

	private final SsoSessionRepository signIns;

	private final SessionRepository sessionRepository;

	private final LocalCookieSessions cookies;

	private final SessionCodec codec;

	private final Supplier<PendingSignInCanceller> pending;

	public SsoSessionManager(SsoSessionRepository signIns, SessionRepository sessions, LocalCookieSessions cookies,
			SessionCodec codec, Supplier<PendingSignInCanceller> pending) {
		this.signIns = signIns;
		this.sessionRepository = sessions;
		this.cookies = cookies;
		this.codec = codec;
		this.pending = pending;
	}

	/** Notes in each session who signed in, which outlasts the remembered sign-in. */
	public static SessionSourceCustomizer identityDigestRecorder() {
		return (source, request,
				response) -> source.withPerson(Optional.ofNullable(source.identity())
					.map((json) -> SsoSession.identityDigest(Json.read(json, StoredIdentity.class)))
					.orElse(null));
	}

	@Override
	public String browserId(HttpServletRequest request) {
		return this.signIns.browserOf(request);
	}

	@Override
	public boolean isStillRemembered(PendingSignInState pending, String browser) {
		return this.signIns.stands(pending, browser);
	}

	@Override
	public Runnable remember(PendingSignInState pending, String browser, ActiveFlow flow) {
		if (SsoSessionRepository.isNewAuthentication(pending)) {
			this.signIns.requireNoLogoutSince(pending.draft().createdAt(), browser);
			if (isLinkedByClient(browser, flow)) {
				return () -> {
				};
			}
			signOutOtherUsers(matcherFor(pending.draft(), flow), browser, flow);
		}
		return this.signIns.keep(pending, browser, flow);
	}

	/**
	 * A client that adds a sign-in method to its session in this browser gets another
	 * identity of the same person, who stays the one that is remembered.
	 */
	private boolean isLinkedByClient(String browser, ActiveFlow flow) {
		return Optional.ofNullable(flow.parameters().get(Reauthentication.LINK_PARAMETER))
			.flatMap(this.sessionRepository::findSnapshot)
			.map((snapshot) -> snapshot.row().source())
			.filter((source) -> browser.equals(source.browser()) && flow.clientId().isPresent()
					&& flow.clientId().get().equals(source.clientId()))
			.isPresent();
	}

	/**
	 * A subject that is a hash of the record may be the same for everybody, as for a
	 * guest. It counts only where a session has asked to add this sign-in method.
	 */
	private SameUserMatcher matcherFor(SessionRow draft, ActiveFlow flow) {
		boolean namesAccount = this.codec.hasStableSubject(draft) || flow.state().linking();
		return new SameUserMatcher(StoredIdentity.of(draft).orElseThrow(), namesAccount ? draft.subject() : null);
	}

	private void signOutOtherUsers(SameUserMatcher user, String browser, ActiveFlow flow) {
		this.pending.get().cancel((waiting) -> !user.matchesSession(waiting.draft()), flow.request(), flow.response());
		Set<String> browsers = new LinkedHashSet<>(Set.of(browser));
		// The session in the cookie may be older than single sign-on, or than its cookie.
		for (SessionRow own : cookieSessions(flow.request())) {
			if (own.source().browser() != null) {
				browsers.add(own.source().browser());
			}
			else if (identifiesUser(own) && !user.matchesSession(own)) {
				this.sessionRepository.revokeSessionOnly(own.id(), SessionRevokedEvent.Reason.REPLACED);
			}
		}
		browsers.forEach((id) -> signOutIfOtherUser(user, id));
	}

	/**
	 * Every sign-in passes here, so a browser's sessions are all one person's, and one
	 * match speaks for the rest. The remembered sign-in goes first, so that no new
	 * session can follow those that are found.
	 */
	private void signOutIfOtherUser(SameUserMatcher user, String browser) {
		Optional<StoredIdentity> remembered = this.signIns.identityAt(browser);
		if (remembered.filter(user::matchesIdentity).isPresent()) {
			return;
		}
		List<SessionRow> sessions = this.sessionRepository.findByBrowser(browser).toList();
		if ((remembered.isPresent() || !sessions.isEmpty()) && sessions.stream().noneMatch(user::matchesSession)) {
			this.signIns.remove(browser);
			this.sessionRepository.revokeByBrowser(browser, SessionRevokedEvent.Reason.REPLACED);
		}
	}

	private List<SessionRow> cookieSessions(HttpServletRequest request) {
		return this.cookies.cookieSessionIds(request)
			.stream()
			.flatMap((id) -> this.sessionRepository.findSnapshot(id).stream())
			.map(SessionRepository.Snapshot::row)
			.filter(SessionRow::belongsToBrowser)
			.toList();
	}

	/** False for what the application gives a visitor who has not signed in. */
	private boolean identifiesUser(SessionRow session) {
		return session.source().provider() != null || this.codec.hasStableSubject(session);
	}

}
