package dev.authstarter.client.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.cookie.HttpSessionBinding;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.route.ConditionalController;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;

/**
 * Signs a browser out here, and sends it on to the issuer (OpenID Connect RP-Initiated
 * Logout).
 */
@Controller
final class SingleSignOutController implements ConditionalController {

	static final String PATH = "/logout";

	private final ClientProperties settings;

	private final RemoteIssuerMetadata metadata;

	private final TokenCookies cookies;

	private final ClientCookieSessions sessions;

	private final RedirectTargets redirects;

	private final Supplier<String> defaultTarget;

	SingleSignOutController(ClientProperties settings, RemoteIssuerMetadata metadata, TokenCookies cookies,
			ClientCookieSessions sessions, RedirectTargets redirects, Supplier<String> defaultTarget) {
		this.settings = settings;
		this.metadata = metadata;
		this.cookies = cookies;
		this.sessions = sessions;
		this.redirects = redirects;
		this.defaultTarget = defaultTarget;
	}

	/** The core's controller serves the sign-out page and bearer tokens. */
	@Override
	public Optional<?> select(Map<String, String> path, HttpServletRequest request) {
		return (Requests.isPost(request) && Requests.bearerToken(request).isEmpty()) ? Optional.of(true)
				: Optional.empty();
	}

	@PostMapping(PATH)
	Reply signOut(RouteRequest routeRequest) {
		if (routeRequest.foreign()) {
			return Reply.error(ErrorCodes.CROSS_SITE);
		}
		HttpServletRequest request = routeRequest.request();
		this.sessions.signOut(request, routeRequest.response());
		HttpSessionBinding.of(request).signedOut(request, routeRequest.response());
		String target = this.redirects.resolve(request.getParameter(RedirectTargets.PARAMETER))
			.orElseGet(this.defaultTarget);
		String next = this.metadata.supportsEndSession() ? endSessionUrl(target, request) : target;
		// A script's request would follow a redirect without the issuer's cookies.
		return Requests.isNavigation(request) ? new Reply.Redirect(next) : Reply.json(Map.of("location", next));
	}

	private String endSessionUrl(String target, HttpServletRequest request) {
		Map<String, String> query = new LinkedHashMap<>();
		query.put("client_id", Objects.requireNonNull(this.settings.clientId()));
		query.put("post_logout_redirect_uri", target);
		this.cookies.idTokenHint(request).ifPresent((token) -> query.put("id_token_hint", token));
		return Urls.withQuery(this.settings.issuerUrl() + "/end-session", query);
	}

}
