package dev.authstarter.client.internal;

import java.util.Map;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.client.AuthorizationStart;
import dev.authstarter.client.IssuerClient;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.Session;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.flow.Reauthentication;
import jakarta.servlet.http.HttpServletRequest;

/** Builds and saves the authorization request that sends a browser to the issuer. */
final class AuthorizationRedirector {

	/** The application chooses these, so a link's values are not forwarded. */
	private static final Set<String> RESERVED_PARAMETERS = Set.of("scope", "audience", "response_mode", "request",
			"request_uri", Reauthentication.LINK_PARAMETER);

	private final Site site;

	private final IssuerClient issuer;

	private final AuthorizationRequestCookies authorizations;

	private final SignedOutAtCookie signedOutAt;

	private final boolean supportsLinking;

	AuthorizationRedirector(Site site, IssuerClient issuer, AuthorizationRequestCookies authorizations,
			SignedOutAtCookie signedOutAt, boolean supportsLinking) {
		this.site = site;
		this.issuer = issuer;
		this.authorizations = authorizations;
		this.signedOutAt = signedOutAt;
		this.supportsLinking = supportsLinking;
	}

	Reply redirect(RouteRequest routeRequest, Optional<Session<?>> startedBy, String target) {
		HttpServletRequest request = routeRequest.request();
		Map<String, String> parameters = FlowParameters.fitting(FlowParameters.extra(request));
		parameters.keySet().removeAll(RESERVED_PARAMETERS);
		Requests.field(request, "provider").ifPresent((name) -> parameters.put("provider", name));
		if (Urls.query(parameters).length() > RedirectTargets.MAX_LENGTH) {
			return Reply.error(ErrorCodes.REQUEST_TOO_LARGE);
		}
		this.signedOutAt.limitMaxAge(parameters, request);
		if (startedBy.isPresent() && this.supportsLinking) {
			parameters.put(Reauthentication.LINK_PARAMETER, startedBy.get().id());
		}
		AuthorizationStart start = this.issuer.authorize(this.site.route(ClientCallbackController.PATH), parameters);
		this.authorizations.add(start, startedBy, target, routeRequest);
		return new Reply.Redirect(start.url());
	}

}
