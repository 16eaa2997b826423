package dev.authstarter.issuer.sso.internal;

import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionSourceCustomizer;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.completion.PreviousAuthentication;
import dev.authstarter.signin.internal.completion.RememberedSignInHook;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.Reauthentication;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Creates or updates the browser's SSO session whenever a sign-in completes. */
final class SsoSessionManager implements RememberedSignInHook, SessionSourceCustomizer {

	private final SsoSessionRepository ssoSessions;

	private final SsoCookie cookie;

	private final SessionRepository sessions;

	private final UserSwitchHandler userSwitch;

	SsoSessionManager(SsoSessionRepository ssoSessions, SsoCookie cookie, SessionRepository sessions,
			UserSwitchHandler userSwitch) {
		this.ssoSessions = ssoSessions;
		this.cookie = cookie;
		this.sessions = sessions;
		this.userSwitch = userSwitch;
	}

	/** Records in each session who signed in, since it may outlive the SSO session. */
	@Override
	public SessionRow.Source customize(SessionRow.Source source, HttpServletRequest request,
			HttpServletResponse response) {
		String identity = source.identity();
		return source.withPerson(
				(identity != null) ? SsoSession.identityDigest(Json.read(identity, StoredIdentity.class)) : null);
	}

	@Override
	public Optional<PreviousAuthentication> find(HttpServletRequest request) {
		return this.ssoSessions.authenticate(request);
	}

	@Override
	public String browserId(HttpServletRequest request) {
		return this.cookie.browserId(request).orElseGet(() -> Bytes.randomText(16));
	}

	/** A later sign-in by the same user does not substitute for one that has ended. */
	@Override
	public boolean isStillRemembered(PendingSignInState pending, String browser) {
		String identity = pending.attributes().getOrDefault(PendingSignInState.REMEMBERED, "");
		return identity.isEmpty() || this.ssoSessions.find(browser)
			.filter((found) -> found.identityDigest().equals(identity)
					&& found.assurance().authTime() <= pending.draft().assurance().authTime())
			.isPresent();
	}

	@Override
	public Runnable remember(PendingSignInState pending, String browser, ActiveFlow flow) {
		SsoCookie.Value value = new SsoCookie.Value(browser, Bytes.randomText(24));
		if (pending.has(PendingSignInState.REMEMBERED) || pending.has(PendingSignInState.REPLACEMENT)) {
			return cookieWriter(this.ssoSessions.update(pending.draft(), value, flow.request()), value, flow);
		}
		if (this.ssoSessions.hasLogoutAfter(pending.draft().createdAt(), browser)) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED,
					"The browser was signed out while this sign-in was pending");
		}
		if (isAccountLinkingByClient(browser, flow)) {
			return () -> {
			};
		}
		this.userSwitch.signOutOtherUsers(pending.draft(), browser, flow);
		return cookieWriter(this.ssoSessions.create(pending, value), value, flow);
	}

	/**
	 * A client that links another sign-in method to its session gets a second identity of
	 * the same user. The SSO session keeps the first.
	 */
	private boolean isAccountLinkingByClient(String browser, ActiveFlow flow) {
		return Optional.ofNullable(flow.parameters().get(Reauthentication.LINK_PARAMETER))
			.flatMap(this.sessions::findById)
			.filter((row) -> browser.equals(row.source().browser()))
			.flatMap((row) -> flow.clientId().filter((id) -> id.equals(row.source().clientId())))
			.isPresent();
	}

	@Override
	public void updatePendingChanges(String browser, UnaryOperator<Map<String, String>> change) {
		this.ssoSessions.updatePendingChanges(browser, change);
	}

	private Runnable cookieWriter(boolean rotated, SsoCookie.Value value, ActiveFlow flow) {
		if (rotated) {
			return () -> this.cookie.set(value, flow.response());
		}
		if (!flow.posted() || find(flow.request()).isEmpty()) {
			return () -> {
			};
		}
		// The duplicate-submit guard recognizes a repeated request by a cookie that the
		// first response has set, so the unchanged cookie is set again.
		return () -> this.cookie.set(this.cookie.read(flow.request()).orElseThrow(), flow.response());
	}

}
