package dev.authstarter.issuer.sso.internal;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.internal.LogText;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.ListedClient;
import dev.authstarter.issuer.internal.authorize.UiLocalesResolver;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.ClientRegistry;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;
import dev.authstarter.issuer.internal.protocol.RedirectUris;
import dev.authstarter.issuer.internal.token.IdTokenHint;
import dev.authstarter.issuer.internal.token.IdTokenHintReader;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.PendingSignInCanceller;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** OpenID Connect RP-Initiated Logout. */
@Controller
@RouteOptions(RouteOptions.Cors.NONE)
public final class EndSessionController {

	public static final String PATH = "/end-session";

	private static final String POST_LOGOUT_REDIRECT_URI = "post_logout_redirect_uri";

	/** What the question's form carries along. */
	private static final List<String> FIELDS = List.of("id_token_hint", "client_id", POST_LOGOUT_REDIRECT_URI, "state",
			"ui_locales");

	private static final Log logger = LogFactory.getLog(EndSessionController.class);

	private final SingleLogoutHandler signOut;

	private final SsoCookie cookie;

	private final LocalCookieSessions cookieSessions;

	private final PendingSignInCanceller pending;

	private final ClientRegistry clients;

	private final FlowPreconditions preconditions;

	private final UiLocalesResolver locales;

	private final IdTokenHintReader hints;

	private final Site site;

	public EndSessionController(SingleLogoutHandler signOut, SsoCookie cookie, LocalCookieSessions cookieSessions,
			PendingSignInCanceller pending, ClientRegistry clients, FlowPreconditions preconditions,
			UiLocalesResolver locales, IdTokenHintReader hints, Site site) {
		this.signOut = signOut;
		this.cookie = cookie;
		this.cookieSessions = cookieSessions;
		this.pending = pending;
		this.clients = clients;
		this.preconditions = preconditions;
		this.locales = locales;
		this.hints = hints;
		this.site = site;
	}

	@RequestMapping(path = PATH, method = { RequestMethod.GET, RequestMethod.POST })
	Reply serve(RouteRequest routeRequest) {
		return this.preconditions.checkNavigation(routeRequest)
			.or(() -> this.cookie.redirectIfWithheld(this.site.route(PATH), routeRequest))
			.orElseGet(() -> endSession(routeRequest));
	}

	private Reply endSession(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		OAuthParameters parameters = new OAuthParameters(request);
		RouteRequest.applyLanguage(this.locales.resolve(parameters).orElse(null), request);
		Set<String> own = this.cookieSessions.cookieSessionIds(request);
		Set<String> browsers = this.signOut.browsersOf(own);
		this.signOut.browserOf(request).ifPresent(browsers::add);
		Optional<IdTokenHint> hint = Requests.field(request, "id_token_hint")
			.flatMap((token) -> this.hints.verified(token, browsers));
		Optional<String> target;
		try {
			target = postLogoutRedirect(parameters, hint);
		}
		catch (SignInException ex) {
			logger.info("A request to sign out was refused (%s): %s".formatted(ex.code(), LogText.of(ex.getMessage())));
			// The person can still sign out, but is not sent back.
			return confirmationPage(Map.of()).error(ex.code());
		}

		// §2: anybody could send the browser here with an ID token of their own.
		if (!isConfirmed(routeRequest) && hint.filter((found) -> browsers.stream().anyMatch(found::isFrom)).isEmpty()
				&& this.signOut.hasActiveSession(own, browsers)) {
			Map<String, String> fields = Requests.fields(request);
			fields.keySet().retainAll(FIELDS);
			return confirmationPage(fields);
		}
		hint.ifPresent(this.signOut::end);
		if (!own.isEmpty() || !browsers.isEmpty()) {
			browsers.forEach(this.signOut::end);
			this.cookieSessions.signOut(request, routeRequest.response());
			this.cookie.clear(routeRequest.response());
		}
		else {
			// The browser's first sign-in may still wait at a page.
			this.pending.signOut(own, request, routeRequest.response());
		}
		// A page that answers a form could not be reloaded.
		return target.or(() -> Optional.of(this.site.route("/logout")).filter((any) -> isConfirmed(routeRequest)))
			.<Reply>map(Reply.Redirect::new)
			.orElseGet(() -> Reply.page("logout").with("signedIn", false));
	}

	private static boolean isConfirmed(RouteRequest routeRequest) {
		return Requests.isPost(routeRequest.request()) && !routeRequest.foreign()
				&& Requests.field(routeRequest.request(), "action").filter("sign-out"::equals).isPresent();
	}

	private Reply.View confirmationPage(Map<String, String> fields) {
		return Reply.page("end-session").with("action", this.site.route(PATH)).with("fields", fields);
	}

	/** §3. Where no client can be told, the person stays here. */
	private Optional<String> postLogoutRedirect(OAuthParameters parameters, Optional<IdTokenHint> hint) {
		if (FIELDS.stream().anyMatch((name) -> parameters.all(name).size() > 1)) {
			throw new SignInException(ErrorCodes.INVALID_REQUEST, "A parameter is given more than once");
		}
		Optional<String> named = parameters.get("client_id");
		if (named.isPresent() && hint.isPresent() && !named.get().equals(hint.get().clientId())) {
			throw new SignInException(ErrorCodes.INVALID_REQUEST,
					"id_token_hint was issued to another client than client_id");
		}
		return named.or(() -> hint.map(IdTokenHint::clientId))
			.flatMap((id) -> parameters.get(POST_LOGOUT_REDIRECT_URI).map((asked) -> requireRegistered(id, asked)))
			.map((url) -> Urls.withQuery(url, "state", parameters.get("state").orElse(null)));
	}

	private String requireRegistered(String clientId, String asked) {
		List<String> listed = this.clients.findListed(clientId)
			.map(Client::listing)
			.map(ListedClient::postLogoutRedirectUris)
			.orElse(List.of());
		return RedirectUris.parse(asked)
			.filter((uri) -> listed.stream().anyMatch((one) -> RedirectUris.matches(one, uri)))
			.map(URI::toString)
			.orElseThrow(() -> new SignInException("invalid_redirect_uri",
					"auth.issuer.clients.%s.post-logout-redirect-uris does not have %s".formatted(clientId, asked)));
	}

}
