package dev.authstarter.client.internal;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.client.IssuerRefusedException;
import dev.authstarter.client.internal.AuthorizationRequestCookies.SavedAuthorization;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionListeners;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.handler.FlowFailureHandler;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/** The redirect URI, which receives the authorization response (RFC 6749 §4.1.2). */
@Controller
final class ClientCallbackController {

	/** Marks a callback that our own page has requested again. */
	private static final String BOUNCED = "auth_bounced";

	private final Site site;

	private final AuthorizationRequestCookies authorizations;

	private final RemoteIssuerMetadata metadata;

	private final ClientSignInCompletion completion;

	private final ClientCookieSessions sessions;

	private final RedirectTargets redirects;

	private final SessionListeners listeners;

	ClientCallbackController(Site site, AuthorizationRequestCookies authorizations, RemoteIssuerMetadata metadata,
			ClientSignInCompletion completion, ClientCookieSessions sessions, RedirectTargets redirects,
			SessionListeners listeners) {
		this.site = site;
		this.authorizations = authorizations;
		this.metadata = metadata;
		this.completion = completion;
		this.sessions = sessions;
		this.redirects = redirects;
		this.listeners = listeners;
	}

	String url() {
		return this.site.route("/callback");
	}

	boolean supportsLinking() {
		return this.completion.hasCustomHandler();
	}

	/** HEAD is excluded, because it must not consume the code. */
	@GetMapping("/callback")
	@RouteOptions(value = RouteOptions.Cors.NONE, head = false)
	Reply callback(RouteRequest routeRequest) {
		Reply reply = serve(routeRequest);
		if (reply instanceof Reply.View page && page.model().get("error") instanceof String error) {
			this.listeners.clientSignInFailed(error);
		}
		return reply;
	}

	private Reply serve(RouteRequest routeRequest) {
		Map<String, String> fields = Requests.fields(routeRequest.request());
		// Browsers withhold SameSite=Strict cookies for the rest of a redirect chain that
		// began on another site.
		if (this.sessions.isSameSiteStrict() && fields.put(BOUNCED, "true") == null) {
			return Reply.page("continue").with("target", Urls.withQuery(url(), fields));
		}
		SavedAuthorization saved = this.authorizations.findByState(routeRequest.request()).orElse(null);
		if (saved == null) {
			return handleUnknownState(routeRequest);
		}
		Reply reply = handle(saved, routeRequest);
		if (saved.isLinking() && reply instanceof Reply.View page && page.status() == 503) {
			// Keep the cookie, so that the retry still links the accounts.
			return page.with("retry", Urls.withQuery(this.site.signInUrl(), "flow", saved.id()));
		}
		saved.cookie().slot().clear(routeRequest.response());
		return (reply instanceof Reply.View page)
				? page.with("retry", Urls.withQuery(this.site.signInUrl(), RedirectTargets.PARAMETER, saved.target()))
				: reply;
	}

	/** The Back button leads here after a sign-in, which is not an error. */
	private Reply handleUnknownState(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		CookieSessions.Result current = this.sessions.read(request, true);
		Optional.ofNullable(current.update()).ifPresent((update) -> update.accept(routeRequest.response()));
		if (current.session() != null && Requests.isNavigation(request) && !this.authorizations.hasLinking(request)) {
			return this.completion.previousRedirect(request)
				.orElseGet(() -> new Reply.Redirect(this.redirects.defaultUrl()));
		}
		return FlowFailureHandler.page(this.authorizations.unknownState(request), null)
			.with("retry", this.site.signInUrl());
	}

	private Reply handle(SavedAuthorization saved, RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		try {
			this.authorizations.checkNotExpired(saved);
			this.metadata.validateIss(Requests.field(request, "iss").orElse(null));
			return Requests.field(request, "error")
				.map((error) -> errorPage(error, Requests.field(request, "error_description").orElse("")))
				.orElseGet(() -> this.completion.complete(saved, url(), routeRequest));
		}
		catch (IssuerRefusedException ex) {
			return FlowFailureHandler
				.page(new SignInException(ErrorCodes.PROVIDER_ERROR, String.valueOf(ex.getMessage())), null, request);
		}
		catch (RuntimeException ex) {
			return FlowFailureHandler.page(ex, null, request);
		}
	}

	private static Reply errorPage(String error, String description) {
		boolean denied = error.equals(ErrorCodes.ACCESS_DENIED);
		if (denied && description.equals(ErrorCodes.ACCOUNT_BLOCKED)) {
			return FlowFailureHandler.page(new SignInException(description, "The account is blocked"), null);
		}
		String code = (denied || error.equals(ErrorCodes.UNAVAILABLE)) ? error : ErrorCodes.PROVIDER_ERROR;
		Reply.View page = FlowFailureHandler.page(
				new SignInException(code, "The authorization server returned the error " + error + ": " + description),
				null);
		// A description that is not an error code is the reason from the issuer's
		// handler.
		return (denied && !description.matches("[a-z_]*")) ? page.with("reason", description) : page;
	}

}
