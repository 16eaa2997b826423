package dev.authstarter.client.internal;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

import dev.authstarter.client.AuthorizationStart;
import dev.authstarter.client.IssuerClient;
import dev.authstarter.client.internal.AuthorizationRequestCookies.SavedAuthorization;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.Session;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.flow.Reauthentication;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUpService;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** The client role's sign-in route. A POST by a signed-in user starts account linking. */
@Controller
final class ClientSignInController {

	/** The application chooses these, so a link's values are not forwarded. */
	private static final Set<String> RESERVED_PARAMETERS = Set.of("scope", "audience", "response_mode", "request",
			"request_uri", Reauthentication.LINK_PARAMETER);

	/** With one of these, even a signed-in user is sent to the issuer. */
	private static final Set<String> REAUTHENTICATION_PARAMETERS = Set.of("provider", "prompt", StepUpService.MAX_AGE,
			StepUpService.ACR_VALUES);

	private final IssuerClient issuer;

	private final ClientCallbackController callback;

	private final AuthorizationRequestCookies authorizations;

	private final FlowPreconditions preconditions;

	private final SessionResolver sessions;

	private final RedirectTargets redirects;

	ClientSignInController(IssuerClient issuer, ClientCallbackController callback,
			AuthorizationRequestCookies authorizations, FlowPreconditions preconditions, SessionResolver sessions,
			RedirectTargets redirects) {
		this.issuer = issuer;
		this.callback = callback;
		this.authorizations = authorizations;
		this.preconditions = preconditions;
		this.sessions = sessions;
		this.redirects = redirects;
	}

	@RequestMapping(path = Routes.SIGN_IN, method = { RequestMethod.GET, RequestMethod.POST })
	Reply signIn(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		if (Requests.isPost(request) && routeRequest.foreign()) {
			return Reply.error(ErrorCodes.CROSS_SITE);
		}
		return Requests.wantsJson(request) ? Reply.error(ErrorCodes.BACKGROUND_REQUEST)
				: this.preconditions.check(routeRequest).orElseGet(() -> start(routeRequest));
	}

	private Reply start(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		RequestSession resolved = this.sessions.resolve(request, routeRequest.response(), true);
		Optional<Session<?>> session = resolved.sessionOrThrow().map(Function.identity());
		Optional<SavedAuthorization> retried = this.authorizations.findRetried(request)
			.filter((saved) -> session.filter(saved::wasStartedBy).isPresent());
		retried.ifPresent((saved) -> saved.cookie().slot().clear(routeRequest.response()));
		boolean linking = Requests.isPost(request) || retried.isPresent();
		Optional<String> target = retried.map(SavedAuthorization::target).or(() -> this.redirects.requested(request));
		if (session.isPresent() && !linking && REAUTHENTICATION_PARAMETERS.stream()
			.noneMatch((name) -> Requests.field(request, name).isPresent())) {
			return new Reply.Redirect(this.redirects.resolveOrDefault(target.orElse(null)));
		}
		Optional<Session<?>> startedBy = (linking && !resolved.bearer()) ? session : Optional.empty();
		return redirectToIssuer(routeRequest, startedBy, target.orElse(""));
	}

	private Reply redirectToIssuer(RouteRequest routeRequest, Optional<Session<?>> startedBy, String target) {
		HttpServletRequest request = routeRequest.request();
		Map<String, String> parameters = FlowParameters.fitting(FlowParameters.extra(request));
		parameters.keySet().removeAll(RESERVED_PARAMETERS);
		Requests.field(request, "provider").ifPresent((name) -> parameters.put("provider", name));
		if (Urls.query(parameters).length() > RedirectTargets.MAX_LENGTH) {
			return Reply.error(ErrorCodes.REQUEST_TOO_LARGE);
		}
		this.authorizations.limitMaxAge(parameters, request);
		if (startedBy.isPresent() && this.callback.supportsLinking()) {
			parameters.put(Reauthentication.LINK_PARAMETER, startedBy.get().id());
		}
		AuthorizationStart start = this.issuer.authorize(this.callback.url(), parameters);
		this.authorizations.add(start, startedBy, target, routeRequest);
		return new Reply.Redirect(start.url());
	}

}
