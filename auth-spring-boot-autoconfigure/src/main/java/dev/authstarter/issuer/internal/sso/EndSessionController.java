package dev.authstarter.issuer.internal.sso;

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
import dev.authstarter.issuer.internal.OAuthParameters;
import dev.authstarter.issuer.internal.RedirectUris;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.Clients;
import dev.authstarter.issuer.internal.token.IdTokenHint;
import dev.authstarter.issuer.internal.token.IdTokenHints;
import dev.authstarter.session.internal.cookie.OwnCookieSessions;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.web.internal.route.Callers;
import dev.authstarter.web.internal.route.FlowGate;
import dev.authstarter.web.internal.signout.PendingSignInCanceller;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** OpenID Connect RP-Initiated Logout. */
@Controller
@Callers(Callers.Scripts.NONE)
public final class EndSessionController {

	public static final String PATH = "/end-session";

	private static final String RETURN = "post_logout_redirect_uri";

	/** What the question's form carries along. */
	private static final List<String> FIELDS = List.of("id_token_hint", "client_id", RETURN, "state", "ui_locales");

	private static final Log logger = LogFactory.getLog(EndSessionController.class);

	private final SingleSignOut signOut;

	private final SignInCookie cookie;

	private final OwnCookieSessions sessions;

	private final PendingSignInCanceller pending;

	private final Clients clients;

	private final FlowGate gate;

	private final UiLocales locales;

	private final IdTokenHints hints;

	private final Site site;

	public EndSessionController(SingleSignOut signOut, SignInCookie cookie, OwnCookieSessions sessions,
			PendingSignInCanceller pending, Clients clients, FlowGate gate, UiLocales locales, IdTokenHints hints,
			Site site) {
		this.signOut = signOut;
		this.cookie = cookie;
		this.sessions = sessions;
		this.pending = pending;
		this.clients = clients;
		this.gate = gate;
		this.locales = locales;
		this.hints = hints;
		this.site = site;
	}

	@RequestMapping(path = PATH, method = { RequestMethod.GET, RequestMethod.POST })
	Reply serve(Visit visit) {
		return this.gate.checkPageOnly(visit)
			.or(() -> this.cookie.fetch(this.site.route(PATH), visit))
			.orElseGet(() -> endSession(visit));
	}

	private Reply endSession(Visit visit) {
		HttpServletRequest request = visit.request();
		OAuthParameters parameters = new OAuthParameters(request);
		Visit.speak(this.locales.choose(parameters).orElse(null), request);
		Set<String> own = this.sessions.cookieSessionIds(request);
		Set<String> browsers = this.signOut.browsersOf(own);
		this.signOut.browserOf(request).ifPresent(browsers::add);
		Optional<IdTokenHint> hint = Requests.field(request, "id_token_hint")
			.flatMap((token) -> this.hints.proven(token, browsers));
		Optional<String> target;
		try {
			target = target(parameters, hint);
		}
		catch (SignInException ex) {
			logger.info("A request to sign out was refused (%s): %s".formatted(ex.code(), LogText.of(ex.getMessage())));
			// The person can still sign out, but is not sent back.
			return question(Map.of()).error(ex.code());
		}

		// §2: anybody could send the browser here with an ID token of their own.
		if (!isConfirmed(visit) && hint.filter((found) -> browsers.stream().anyMatch(found::isFrom)).isEmpty()
				&& this.signOut.hasAnyToEnd(own, browsers)) {
			Map<String, String> fields = Requests.fields(request);
			fields.keySet().retainAll(FIELDS);
			return question(fields);
		}
		hint.ifPresent(this.signOut::end);
		if (!own.isEmpty() || !browsers.isEmpty()) {
			browsers.forEach(this.signOut::end);
			this.sessions.signOut(request, visit.response());
			this.cookie.clear(visit.response());
		}
		else {
			// The browser's first sign-in may still wait at a page.
			this.pending.signOut(own, request, visit.response());
		}
		// A page that answers a form could not be reloaded.
		return target.or(() -> Optional.of(this.site.route("/logout")).filter((any) -> isConfirmed(visit)))
			.<Reply>map(Reply.Redirect::new)
			.orElseGet(() -> Reply.page("logout").with("signedIn", false));
	}

	private static boolean isConfirmed(Visit visit) {
		return Requests.isPost(visit.request()) && !visit.foreign()
				&& Requests.field(visit.request(), "action").filter("sign-out"::equals).isPresent();
	}

	private Reply.View question(Map<String, String> fields) {
		return Reply.page("end-session").with("action", this.site.route(PATH)).with("fields", fields);
	}

	/** §3. Where no client can be told, the person stays here. */
	private Optional<String> target(OAuthParameters parameters, Optional<IdTokenHint> hint) {
		if (FIELDS.stream().anyMatch((name) -> parameters.all(name).size() > 1)) {
			throw new SignInException(ErrorCodes.INVALID_REQUEST, "A parameter is given more than once");
		}
		Optional<String> named = parameters.get("client_id");
		if (named.isPresent() && hint.isPresent() && !named.get().equals(hint.get().clientId())) {
			throw new SignInException(ErrorCodes.INVALID_REQUEST,
					"id_token_hint was issued to another client than client_id");
		}
		return named.or(() -> hint.map(IdTokenHint::clientId))
			.flatMap((id) -> parameters.get(RETURN).map((asked) -> registered(id, asked)))
			.map((url) -> Urls.withQuery(url, "state", parameters.get("state").orElse(null)));
	}

	private String registered(String clientId, String asked) {
		List<String> listed = this.clients.listed(clientId)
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
