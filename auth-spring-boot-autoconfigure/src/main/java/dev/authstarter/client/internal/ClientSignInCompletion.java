package dev.authstarter.client.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.client.ClientSignIn;
import dev.authstarter.client.ClientSignInHandler;
import dev.authstarter.client.ClientSignInResult;
import dev.authstarter.client.IssuerRefusedException;
import dev.authstarter.client.IssuerTokens;
import dev.authstarter.client.internal.AuthorizationRequestCookies.SavedAuthorization;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.internal.remote.SharedCalls;
import dev.authstarter.session.Session;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.session.internal.cookie.HttpSessionBinding;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpHeaders;

/**
 * Exchanges an authorization code and applies the {@link ClientSignInHandler}'s decision.
 * <p>
 * A callback that is requested twice, as by a reload, exchanges its code only once on
 * this node, because the issuer treats a second exchange as a replay (RFC 6749 §4.1.2).
 */
final class ClientSignInCompletion {

	static final ClientSignInHandler ACCEPT_ALL = (signIn) -> ClientSignInResult.accept();

	private final SharedCalls<Completed> callbacks;

	private final DefaultIssuerClient issuer;

	private final TokenCookies cookies;

	private final ClientCookieSessions sessions;

	private final RedirectTargets redirects;

	private final ClientSignInHandler handler;

	ClientSignInCompletion(DefaultIssuerClient issuer, TokenCookies cookies, ClientCookieSessions sessions,
			RedirectTargets redirects, ClientSignInHandler handler, Clock clock) {
		this.callbacks = new SharedCalls<>(IssuerHttp.NAME,
				Caffeine.newBuilder()
					.maximumSize(1000)
					.expireAfterWrite(Duration.ofMinutes(1))
					.ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis())),
				(completed) -> true);
		this.issuer = issuer;
		this.cookies = cookies;
		this.sessions = sessions;
		this.redirects = redirects;
		this.handler = handler;
	}

	boolean hasCustomHandler() {
		return !ACCEPT_ALL.equals(this.handler);
	}

	Reply complete(SavedAuthorization saved, String redirectUri, RouteRequest routeRequest) {
		HttpServletResponse response = routeRequest.response();
		Completed first = IssuerHttp.translateFailure(() -> this.callbacks.get(key(routeRequest.request()), () -> {
			Reply reply = signIn(saved, redirectUri, routeRequest);
			return new Completed(saved.verifier(), reply, List.copyOf(response.getHeaders(HttpHeaders.SET_COOKIE)));
		}));
		// Only the browser that holds the code verifier gets the first response's
		// cookies.
		if (!Bytes.constantTimeEquals(first.verifier(), saved.verifier())) {
			return signIn(saved, redirectUri, routeRequest);
		}
		if (!response.getHeaders(HttpHeaders.SET_COOKIE).containsAll(first.cookies())) {
			first.cookies().forEach((cookie) -> response.addHeader(HttpHeaders.SET_COOKIE, cookie));
		}
		return first.reply();
	}

	/** Where the same callback redirected to, if it was completed a moment ago. */
	Optional<Reply> previousRedirect(HttpServletRequest request) {
		return this.callbacks.lastResult(key(request)).map(Completed::reply).filter(Reply.Redirect.class::isInstance);
	}

	private static String key(HttpServletRequest request) {
		return Bytes.digest(request.getParameter("state") + " " + request.getParameter("code"));
	}

	private Reply signIn(SavedAuthorization saved, String redirectUri, RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		IssuerTokens tokens = exchange(saved, redirectUri, request);
		CookieSessions.Result existing = CookieSessions.Result.NONE;
		VerifiedSession<?> accepted = null;
		try {
			VerifiedSession<?> session = this.issuer.verify(tokens.accessToken());
			this.cookies.checkSize(tokens, session);
			existing = saved.isLinking() ? this.sessions.readAtIssuer(request) : this.sessions.read(request, true);
			Optional<Session<?>> current = Optional.ofNullable(existing.session());
			ClientSignInResult result = Objects.requireNonNull(
					this.handler
						.handle(new DefaultSignIn(session, current, current.filter(saved::wasStartedBy), request)),
					"The ClientSignInHandler returned null");
			if (result instanceof ClientSignInDecision.Proceeding proceeding && proceeding.accepts()) {
				accepted = session;
			}
			return toReply(result, saved, accepted != null || current.isPresent());
		}
		finally {
			if (accepted != null) {
				this.sessions.start(tokens, accepted, request, routeRequest.response());
				HttpSessionBinding.of(request).signedIn(accepted.subject(), request, routeRequest.response());
			}
			else {
				this.sessions.revoke(tokens.refreshToken().orElse(tokens.accessToken()));
				Optional.ofNullable(existing.update()).ifPresent((update) -> update.accept(routeRequest.response()));
			}
		}
	}

	private IssuerTokens exchange(SavedAuthorization saved, String redirectUri, HttpServletRequest request) {
		String code = Requests.field(request, "code")
			.orElseThrow(() -> new SignInException(ErrorCodes.INVALID_REQUEST, "The callback has no code parameter"));
		try {
			return this.issuer.exchange(code, redirectUri, saved.verifier());
		}
		catch (IssuerRefusedException ex) {
			throw new SignInException("invalid_grant", "The authorization code was rejected: " + ex.getMessage());
		}
	}

	private Reply toReply(ClientSignInResult result, SavedAuthorization saved, boolean signedIn) {
		if (!(result instanceof ClientSignInDecision.Proceeding proceeding)) {
			return Reply.error(ErrorCodes.REJECTED).with("reason", ((ClientSignInDecision.Rejected) result).reason());
		}
		Optional<String> target = this.redirects.resolveOrWarn(proceeding.target());
		if (target.isEmpty() && !signedIn) {
			// The requested page would only start another sign-in.
			return Reply.error(ErrorCodes.REJECTED);
		}
		return new Reply.Redirect(target.orElseGet(() -> this.redirects.resolveOrDefault(saved.target())));
	}

	private record DefaultSignIn(Session<?> session, Optional<Session<?>> current, Optional<Session<?>> startedBy,
			HttpServletRequest request) implements ClientSignIn {
	}

	private record Completed(String verifier, Reply reply, List<String> cookies) {

		@Override
		public String toString() {
			return "Completed[hidden]";
		}

	}

}
