package dev.authstarter.issuer.sso.internal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.web.internal.route.PendingSignInCanceller;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.StringUtils;

/**
 * Keeps a browser signed in as one user across all applications. Before another user
 * signs in, the sessions that came from that browser are revoked.
 */
final class UserSwitchHandler {

	private final SsoSessionRepository ssoSessions;

	private final SessionRepository sessions;

	private final SessionRevoker revoker;

	private final LocalCookieSessions cookieSessions;

	private final SessionCodec codec;

	private final ObjectProvider<PendingSignInCanceller> canceller;

	UserSwitchHandler(SsoSessionRepository ssoSessions, SessionRepository sessions, SessionRevoker revoker,
			LocalCookieSessions cookieSessions, SessionCodec codec, ObjectProvider<PendingSignInCanceller> canceller) {
		this.ssoSessions = ssoSessions;
		this.sessions = sessions;
		this.revoker = revoker;
		this.cookieSessions = cookieSessions;
		this.codec = codec;
		this.canceller = canceller;
	}

	void signOutOtherUsers(SessionRow draft, String browser, ActiveFlow flow) {
		// A subject that is a hash of the record may be the same for everyone, as for
		// guests. It identifies a user only during account linking.
		boolean identifiesAccount = this.codec.hasStableSubject(draft) || flow.state().linking();
		SameUserMatcher user = new SameUserMatcher(StoredIdentity.of(draft).orElseThrow(),
				identifiesAccount ? draft.subject() : null);
		this.canceller.getObject()
			.cancel((pending) -> !user.matchesSession(pending.draft()), flow.request(), flow.response());
		Set<String> browsers = new LinkedHashSet<>(Set.of(browser));
		// The cookie session may be older than single sign-on, or than the SSO cookie.
		// One
		// with neither a provider nor a stable subject is a guest's, and stays.
		for (SessionRow session : cookieSessions(flow.request())) {
			if (session.source().browser() != null) {
				browsers.add(session.source().browser());
			}
			else if ((session.source().provider() != null || this.codec.hasStableSubject(session))
					&& !user.matchesSession(session)) {
				this.revoker.revokeSessionOnly(session.id(), SessionRevokedEvent.Reason.REPLACED);
			}
		}
		browsers.forEach((id) -> signOutIfOtherUser(user, id));
	}

	/**
	 * Every sign-in passes here, so all sessions of a browser belong to one user and one
	 * match is enough. The SSO session is removed first, so that it cannot create a
	 * session while the others are being revoked.
	 */
	private void signOutIfOtherUser(SameUserMatcher user, String browser) {
		Optional<StoredIdentity> current = this.ssoSessions.find(browser).map(SsoSession::storedIdentity);
		if (current.filter(user::matchesIdentity).isPresent()) {
			return;
		}
		List<SessionRow> rows = this.sessions.findByBrowser(browser).toList();
		if ((current.isPresent() || !rows.isEmpty()) && rows.stream().noneMatch(user::matchesSession)) {
			this.ssoSessions.remove(browser);
			this.revoker.revokeByBrowser(browser, SessionRevokedEvent.Reason.REPLACED);
		}
	}

	private List<SessionRow> cookieSessions(HttpServletRequest request) {
		return this.cookieSessions.cookieSessionIds(request)
			.stream()
			.flatMap((id) -> this.sessions.findById(id).stream())
			.filter(SessionRow::belongsToBrowser)
			.toList();
	}

	/**
	 * Decides whether a session belongs to the user who is signing in. The handler may
	 * give one user a different subject for each client, and one account may have several
	 * sign-in methods, so a match of the identity, the verified email or the subject is
	 * enough.
	 *
	 * @param subject null if the subject does not identify an account, as when it is a
	 * hash of the session record
	 */
	private record SameUserMatcher(StoredIdentity identity, @Nullable String subject) {

		boolean matchesIdentity(StoredIdentity other) {
			return SsoSession.identityDigest(this.identity).equals(SsoSession.identityDigest(other))
					|| matchesEmail(other.email());
		}

		boolean matchesSession(SessionRow session) {
			SessionRow.Source source = session.source();
			return SsoSession.identityDigest(this.identity).equals(source.person()) || matchesEmail(source.email())
					|| StoredIdentity.of(session).filter(this::matchesIdentity).isPresent()
					|| (session.subject().equals(this.subject) && !session.actsForAnotherSubject());
		}

		private boolean matchesEmail(@Nullable String email) {
			return StringUtils.hasLength(email) && email.equals(this.identity.email());
		}

	}

}
