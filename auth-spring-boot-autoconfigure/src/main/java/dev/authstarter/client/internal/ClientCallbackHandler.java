package dev.authstarter.client.internal;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.client.ClientSignIn;
import dev.authstarter.client.ClientSignInHandler;
import dev.authstarter.client.ClientSignInResult;
import dev.authstarter.client.IssuerRefusedException;
import dev.authstarter.client.IssuerTokens;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.Session;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.handler.FlowFailureHandler;
import jakarta.servlet.http.HttpServletRequest;

/** Takes a browser back from the issuer. */
public final class ClientCallbackHandler {

	/** For an application that has no handler, and so links nothing. */
	public static final ClientSignInHandler ACCEPT = (signIn) -> ClientSignInResult.accept();

	/** Marks a callback that our own page has requested again. */
	private static final String BOUNCED = "auth_bounced";

	private final ClientSettings settings;

	private final Site site;

	private final AuthorizationRequestCookies pending;

	private final DefaultIssuerClient issuer;

	private final TokenCookies cookies;

	private final ClientCookieSessions sessions;

	private final RedirectTargets redirects;

	private final ClientSignInHandler handler;

	private final CallbackDeduplicator shared;

	public ClientCallbackHandler(ClientSettings settings, Site site, AuthorizationRequestCookies pending,
			DefaultIssuerClient issuer, TokenCookies cookies, ClientCookieSessions sessions, RedirectTargets redirects,
			ClientSignInHandler handler) {
		this.settings = settings;
		this.site = site;
		this.pending = pending;
		this.issuer = issuer;
		this.cookies = cookies;
		this.sessions = sessions;
		this.redirects = redirects;
		this.handler = handler;
		this.shared = new CallbackDeduplicator(pending.clock());
	}

	boolean canLink() {
		return !ACCEPT.equals(this.handler);
	}

	String url() {
		return this.site.route("/callback");
	}

	Reply serve(RouteRequest routeRequest) {
		Map<String, String> fields = Requests.fields(routeRequest.request());
		// Strict cookies are withheld for the rest of a redirect chain that began on
		// another site.
		if (this.cookies.strict() && fields.put(BOUNCED, "true") == null) {
			return Reply.page("continue").with("target", Urls.withQuery(url(), fields));
		}
		Optional<AuthorizationRequestCookies.SavedAuthorization> found = this.pending.answered(routeRequest.request());
		if (found.isEmpty()) {
			return withoutSignIn(routeRequest);
		}
		AuthorizationRequestCookies.SavedAuthorization begun = found.get();
		Reply reply = decide(begun, routeRequest);
		if (begun.hasStarter() && reply instanceof Reply.View page && page.status() == 503) {
			// Its cookie stays, since a plain new start would link nothing.
			return page.with("retry", Urls.withQuery(this.site.signInUrl(), "flow", begun.id()));
		}
		begun.cookie().slot().clear(routeRequest.response());
		return (reply instanceof Reply.View page)
				? page.with("retry", Urls.withQuery(this.site.signInUrl(), RedirectTargets.PARAMETER, begun.target()))
				: reply;
	}

	/**
	 * Back leads here once the sign-in is over, which is no error for somebody who is
	 * signed in.
	 */
	private Reply withoutSignIn(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		CookieSessions.Result current = this.sessions.read(request, true);
		Optional.ofNullable(current.update()).ifPresent((update) -> update.accept(routeRequest.response()));
		if (current.session() != null && Requests.isNavigation(request) && !this.pending.hasLinking(request)) {
			return this.shared.redirectOf(routeRequest)
				.orElseGet(() -> new Reply.Redirect(this.redirects.defaultUrl()));
		}
		return FlowFailureHandler.page(this.pending.noMatch(request), null).with("retry", this.site.signInUrl());
	}

	private Reply decide(AuthorizationRequestCookies.SavedAuthorization begun, RouteRequest routeRequest) {
		try {
			this.pending.refuseExpired(begun);
			return issuersError(routeRequest.request())
				.orElseGet(() -> this.shared.once(begun, routeRequest, () -> finish(begun, routeRequest)));
		}
		catch (IssuerRefusedException ex) {
			return FlowFailureHandler
				.page(new SignInException(ErrorCodes.PROVIDER_ERROR, String.valueOf(ex.getMessage())), null);
		}
		catch (RuntimeException ex) {
			return FlowFailureHandler.page(ex, null);
		}
	}

	/** RFC 9207 §2.4. OpenAuth neither sends nor advertises the parameter. */
	private void checkIss(HttpServletRequest request) {
		Optional<String> named = Requests.field(request, "iss");
		if (named.isEmpty() && this.issuer.metadata().sendsIss()) {
			throw new SignInException(ErrorCodes.PROVIDER_ERROR,
					"The answer has no iss, although the issuer always sends one");
		}
		if (named.isPresent() && !named.get().equals(this.settings.issuer())) {
			throw new SignInException(ErrorCodes.PROVIDER_ERROR,
					"The answer is from " + named.get() + ", which is not auth.client.issuer");
		}
	}

	private Optional<Reply> issuersError(HttpServletRequest request) {
		checkIss(request);
		return Requests.field(request, "error").map((error) -> {
			String description = Requests.field(request, "error_description").orElse("");
			String code = (error.equals(ErrorCodes.ACCESS_DENIED) || error.equals(ErrorCodes.UNAVAILABLE)) ? error
					: ErrorCodes.PROVIDER_ERROR;
			Reply.View page = FlowFailureHandler
				.page(new SignInException(code, "The issuer answered " + error + ": " + description), null);
			// A sentence, or a message key, is the reason that the issuer's handler gave.
			return (code.equals(ErrorCodes.ACCESS_DENIED) && !description.matches("[a-z_]*"))
					? page.with("reason", description) : page;
		});
	}

	private Reply finish(AuthorizationRequestCookies.SavedAuthorization begun, RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		String code = Requests.field(request, "code")
			.orElseThrow(() -> new SignInException(ErrorCodes.INVALID_REQUEST, "The callback has no code"));
		IssuerTokens tokens = exchange(code, begun);
		CookieSessions.Result current = CookieSessions.Result.NONE;
		boolean accepted = false;
		try {
			Session<?> session = this.issuer.verify(tokens.accessToken());
			this.cookies.checkSize(tokens, session);
			current = begun.hasStarter() ? this.sessions.readAtIssuer(request) : this.sessions.read(request, true);
			Optional<Session<?>> held = Optional.ofNullable(current.session());
			ClientSignInResult result = Objects.requireNonNull(
					this.handler.handle(new Returned(session, held, held.filter(begun::wasStartedBy), request)),
					"The ClientSignInHandler returned null");
			accepted = result instanceof ClientSignInDecision.Proceeding proceeding && proceeding.accepts();
			return answer((ClientSignInDecision) result, begun, accepted || held.isPresent());
		}
		finally {
			if (accepted) {
				this.sessions.start(tokens, request, routeRequest.response());
			}
			else {
				this.sessions.revoke(tokens.refreshToken().orElse(tokens.accessToken()));
				Optional.ofNullable(current.update()).ifPresent((update) -> update.accept(routeRequest.response()));
			}
		}
	}

	private IssuerTokens exchange(String code, AuthorizationRequestCookies.SavedAuthorization begun) {
		try {
			return this.issuer.exchange(code, url(), begun.verifier());
		}
		catch (IssuerRefusedException ex) {
			throw new SignInException("invalid_grant", "The code was refused: " + ex.getMessage());
		}
	}

	private Reply answer(ClientSignInDecision clientSignInDecision,
			AuthorizationRequestCookies.SavedAuthorization begun, boolean signedIn) {
		if (!(clientSignInDecision instanceof ClientSignInDecision.Proceeding proceeding)) {
			return Reply.error(ErrorCodes.REJECTED)
				.with("reason", ((ClientSignInDecision.Rejected) clientSignInDecision).reason());
		}
		Optional<String> chosen = this.redirects.resolveOrWarn(proceeding.target());
		// Without a session, the page that was asked for would only start the next
		// sign-in.
		return chosen
			.or(() -> signedIn ? Optional.of(this.redirects.resolveOrDefault(begun.target())) : Optional.empty())
			.<Reply>map(Reply.Redirect::new)
			.orElseGet(() -> Reply.error(ErrorCodes.REJECTED));
	}

	private record Returned(Session<?> session, Optional<Session<?>> current, Optional<Session<?>> startedBy,
			HttpServletRequest request) implements ClientSignIn {
	}

}
