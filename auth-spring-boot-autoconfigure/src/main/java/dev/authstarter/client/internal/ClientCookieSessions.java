package dev.authstarter.client.internal;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

import dev.authstarter.client.IssuerRefusedException;
import dev.authstarter.client.IssuerTokens;
import dev.authstarter.client.IssuerUnavailableException;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionListeners;
import dev.authstarter.session.internal.SessionTooLargeException;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.token.internal.ResourceTokens;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.core.log.LogMessage;
import org.springframework.security.access.AccessDeniedException;

/**
 * A browser's session in the client role: verified here, refreshed and revoked at the
 * issuer.
 */
final class ClientCookieSessions implements CookieSessions {

	private static final Log logger = LogFactory.getLog(ClientCookieSessions.class);

	private final TokenCookies cookies;

	private final AuthorizationRequestCookies authorizations;

	private final DefaultIssuerClient issuer;

	private final SessionVerifier verifier;

	private final RefreshDeduplicator refreshes;

	private final SessionListeners listeners;

	private final boolean enabled;

	ClientCookieSessions(ClientProperties settings, TokenCookies cookies, AuthorizationRequestCookies authorizations,
			DefaultIssuerClient issuer, SessionVerifier verifier, SessionListeners listeners, Clock clock) {
		this.enabled = settings.clientId() != null;
		this.cookies = cookies;
		this.authorizations = authorizations;
		this.issuer = issuer;
		this.verifier = verifier;
		this.listeners = listeners;
		this.refreshes = new RefreshDeduplicator(issuer, clock);
	}

	@Override
	public Optional<String> cookieName() {
		return this.enabled ? Optional.of(this.cookies.access().name()) : Optional.empty();
	}

	@Override
	public List<String> tokens(HttpServletRequest request) {
		return this.issuer.accessToken(request).stream().toList();
	}

	boolean isSameSiteStrict() {
		return this.cookies.access().sameSite().equals("Strict");
	}

	@Override
	public boolean isPresent(HttpServletRequest request) {
		return this.enabled
				&& (!this.cookies.accessTokens(request).isEmpty() || this.cookies.refreshToken(request).isPresent());
	}

	/**
	 * An expired access token is refreshed even if {@code renew} is false, because the
	 * page would otherwise have no session. A POST, such as a sign-out, is the exception.
	 */
	@Override
	public Result read(HttpServletRequest request, boolean renew) {
		String refreshToken = this.cookies.refreshToken(request).orElse(null);
		if (refreshToken != null && this.refreshes.isSignedOut(refreshToken)) {
			return Result.NONE;
		}
		for (String token : this.cookies.accessTokens(request)) {
			Optional<VerifiedSession<?>> session = this.verifier.verify(token);
			if (session.isPresent()) {
				request.setAttribute(DefaultIssuerClient.ACCESS_TOKEN, token);
				return new Result(session.get(), null);
			}
		}
		return (refreshToken != null && (renew || !Requests.isPost(request))) ? refresh(refreshToken, request)
				: Result.NONE;
	}

	/**
	 * Account linking needs the refresh token as proof. An access token is not enough:
	 * every called API has seen it, and it outlives its session's revocation.
	 */
	Result readAtIssuer(HttpServletRequest request) {
		return this.cookies.refreshToken(request)
			.filter((token) -> !this.refreshes.isSignedOut(token))
			.map((token) -> refresh(token, request))
			.orElse(Result.NONE);
	}

	private Result refresh(String token, HttpServletRequest request) {
		try {
			IssuerTokens tokens = this.refreshes.refresh(token);
			VerifiedSession<?> session = verifyUnlessExpired(tokens);
			if (session == null) {
				// The cached access token expired before it was delivered, but its
				// refresh token is still the newest.
				tokens = this.refreshes.refresh(tokens.refreshToken().orElse(token));
				session = this.issuer.verify(tokens.accessToken());
			}
			this.cookies.checkSize(tokens, session);
			request.setAttribute(DefaultIssuerClient.ACCESS_TOKEN, tokens.accessToken());
			return new Result(session, cookieUpdate(token, tokens));
		}
		catch (IssuerRefusedException ex) {
			if (ex.reason() == IssuerRefusedException.Reason.INVALID_ACCESS_TOKEN) {
				// The issuer has just confirmed the session, so our keys or clock are
				// behind.
				throw new IssuerUnavailableException("A newly issued access token could not be verified. "
						+ "Check auth.client.issuer, auth.audiences and this server's clock", ex);
			}
			logger.debug(LogMessage.format("The session could not be refreshed, so the user is signed out: %s",
					ex.getMessage()));
			return new Result(null, this.cookies::clear);
		}
		catch (SessionTooLargeException ex) {
			logger.error("The refreshed session is too large, so the user is signed out: " + ex.getMessage());
			return new Result(null, this.cookies::clear);
		}
	}

	/** Null if the token is the issuer's but has expired or was revoked. */
	private @Nullable VerifiedSession<?> verifyUnlessExpired(IssuerTokens tokens) {
		String token = tokens.accessToken();
		return (this.verifier.claims(token).isPresent() && this.verifier.introspect(token).isEmpty()) ? null
				: this.issuer.verify(token);
	}

	private Consumer<HttpServletResponse> cookieUpdate(String used, IssuerTokens tokens) {
		return (response) -> {
			if (this.refreshes.markDelivered(used, tokens)) {
				this.cookies.set(tokens, response);
			}
		};
	}

	/** Replaces the browser's session with a new one. */
	void start(IssuerTokens tokens, VerifiedSession<?> session, HttpServletRequest request,
			HttpServletResponse response) {
		revokeCurrent(request);
		this.cookies.set(tokens, response);
		this.cookies.setIdTokenHint(tokens, response);
		this.authorizations.onSignIn(request, response);
		this.listeners.clientSignedIn(session, request);
	}

	@Override
	public void signOut(HttpServletRequest request, HttpServletResponse response) {
		if (Requests.bearerToken(request).filter(ResourceTokens::hasResourceTokenType).isPresent()) {
			throw new AccessDeniedException(ResourceTokens.SIGN_OUT_NOT_ALLOWED);
		}
		Optional<VerifiedSession<?>> session = sessionOf(request);
		if (Requests.bearerToken(request).isPresent()) {
			this.issuer.accessToken(request).ifPresent(this::revoke);
		}
		if (this.enabled) {
			revokeCurrent(request);
			this.cookies.clear(response);
			this.authorizations.onSignOut(request, response);
		}
		session.ifPresent((ended) -> this.listeners.signedOut(ended, request));
	}

	/** The single sign-out route has not resolved the request's session. */
	private Optional<VerifiedSession<?>> sessionOf(HttpServletRequest request) {
		Optional<RequestSession> resolved = RequestSession.of(request);
		try {
			return resolved.isPresent() ? resolved.map(RequestSession::session)
					: Optional.ofNullable(read(request, false).session());
		}
		catch (StoreUnavailableException ex) {
			// The cookies are cleared even if the issuer is down.
			return Optional.empty();
		}
	}

	private void revokeCurrent(HttpServletRequest request) {
		Optional<String> refreshToken = this.cookies.refreshToken(request);
		refreshToken.ifPresent(this.refreshes::markSignedOut);
		refreshToken.or(() -> this.cookies.accessTokens(request).stream().findFirst()).ifPresent(this::revoke);
	}

	/** A failure is only logged, so that the cookies are cleared regardless. */
	void revoke(String token) {
		try {
			this.issuer.revoke(token);
		}
		catch (IssuerUnavailableException | IssuerRefusedException ex) {
			logger.warn("Token revocation at the authorization server failed. "
					+ "The session has ended in this application, but its token may remain valid until it expires. Cause: "
					+ ex.getMessage());
		}
	}

	@Override
	public Optional<RequestSession> replace(Object record, HttpServletRequest request, HttpServletResponse response) {
		throw VerifyOnlySessions.unsupported("create");
	}

}
