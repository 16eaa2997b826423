package dev.authstarter.issuer.sso.internal;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.LogText;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.ListedClient;
import dev.authstarter.issuer.internal.Client;
import dev.authstarter.issuer.internal.ClientRegistry;
import dev.authstarter.issuer.internal.IdTokenHint;
import dev.authstarter.issuer.internal.OAuthParameters;
import dev.authstarter.issuer.internal.RedirectUris;
import dev.authstarter.session.AllowImpersonation;
import dev.authstarter.session.internal.cookie.HttpSessionBinding;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** The end session endpoint (OpenID Connect RP-Initiated Logout). */
@Controller
@RouteOptions(RouteOptions.Cors.NONE)
public final class EndSessionController {

	public static final String PATH = "/end-session";

	private static final String POST_LOGOUT_REDIRECT_URI = "post_logout_redirect_uri";

	/** The parameters that the confirmation form passes on. */
	private static final List<String> FIELDS = List.of("id_token_hint", "client_id", POST_LOGOUT_REDIRECT_URI, "state",
			"ui_locales");

	private static final Log logger = LogFactory.getLog(EndSessionController.class);

	private final EndSessionService service;

	private final SsoCookie cookie;

	private final ClientRegistry clients;

	private final FlowPreconditions preconditions;

	private final Site site;

	EndSessionController(EndSessionService service, SsoCookie cookie, ClientRegistry clients,
			FlowPreconditions preconditions, Site site) {
		this.service = service;
		this.cookie = cookie;
		this.clients = clients;
		this.preconditions = preconditions;
		this.site = site;
	}

	@AllowImpersonation
	@RequestMapping(path = PATH, method = { RequestMethod.GET, RequestMethod.POST })
	Reply serve(RouteRequest routeRequest) {
		return this.preconditions.checkNavigation(routeRequest)
			.or(() -> this.cookie.redirectIfWithheld(PATH, routeRequest))
			.orElseGet(() -> endSession(routeRequest));
	}

	private Reply endSession(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		OAuthParameters parameters = new OAuthParameters(request);
		RouteRequest.applyUiLocales(String.join(" ", parameters.spaceDelimited("ui_locales")), request);
		EndSessionService.Target target = this.service.findTarget(request);
		Optional<String> redirect;
		try {
			redirect = postLogoutRedirect(parameters, target.hint());
		}
		catch (SignInException ex) {
			logger.info("A logout request was rejected (%s): %s".formatted(ex.code(), LogText.of(ex.getMessage())));
			// The user can still sign out, but is not redirected to the client.
			return confirmationPage(Map.of()).error(ex.code());
		}
		boolean confirmed = isConfirmed(routeRequest);
		if (!confirmed && this.service.needsConfirmation(target)) {
			Map<String, String> fields = Requests.fields(request);
			fields.keySet().retainAll(FIELDS);
			return confirmationPage(fields);
		}
		this.service.logOut(target, request, routeRequest.response());
		if (!target.sessionIds().isEmpty()) {
			HttpSessionBinding.of(request).signedOut(request, routeRequest.response());
		}
		// A form post always gets a redirect, so that the next page can be reloaded.
		return (redirect.isPresent() || confirmed) ? new Reply.Redirect(redirect.orElse(this.site.route("/logout")))
				: Reply.page("logout").with("signedIn", false);
	}

	private static boolean isConfirmed(RouteRequest routeRequest) {
		return Requests.isPost(routeRequest.request()) && !routeRequest.foreign()
				&& Requests.field(routeRequest.request(), "action").filter("sign-out"::equals).isPresent();
	}

	private Reply.View confirmationPage(Map<String, String> fields) {
		return Reply.page("end-session").with("action", this.site.route(PATH)).with("fields", fields);
	}

	/** §3. Empty if the request identifies no client or names no redirect URI. */
	private Optional<String> postLogoutRedirect(OAuthParameters parameters, Optional<IdTokenHint> hint) {
		if (FIELDS.stream().anyMatch((name) -> parameters.all(name).size() > 1)) {
			throw new SignInException(ErrorCodes.INVALID_REQUEST, "A parameter is given more than once");
		}
		Optional<String> clientId = parameters.get("client_id");
		if (clientId.isPresent() && hint.isPresent() && !clientId.get().equals(hint.get().clientId())) {
			throw new SignInException(ErrorCodes.INVALID_REQUEST,
					"id_token_hint was not issued to the client in client_id");
		}
		return clientId.or(() -> hint.map(IdTokenHint::clientId))
			.flatMap((id) -> parameters.get(POST_LOGOUT_REDIRECT_URI)
				.map((requested) -> requireRegistered(id, requested)))
			.map((url) -> Urls.withQuery(url, "state", parameters.get("state").orElse(null)));
	}

	private String requireRegistered(String clientId, String requested) {
		List<String> listed = this.clients.findListed(clientId)
			.map(Client::listing)
			.map(ListedClient::postLogoutRedirectUris)
			.orElse(List.of());
		return RedirectUris.parse(requested)
			.filter((uri) -> listed.stream().anyMatch((allowed) -> RedirectUris.matches(allowed, uri)))
			.map(URI::toString)
			.orElseThrow(() -> new SignInException("invalid_redirect_uri",
					"auth.issuer.clients.%s.post-logout-redirect-uris does not contain %s".formatted(clientId,
							requested)));
	}

}
