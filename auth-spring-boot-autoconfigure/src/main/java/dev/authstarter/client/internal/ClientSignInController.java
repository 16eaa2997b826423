package dev.authstarter.client.internal;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

import dev.authstarter.client.AuthorizationStart;
import dev.authstarter.client.IssuerClient;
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
import dev.authstarter.web.internal.route.RouteOptions;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUpService;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** The client role's sign-in route and callback. */
@Controller
public final class ClientSignInController {

	/** The application chooses these, not whoever wrote the link. */
	private static final Set<String> NOT_PASSED_ON = Set.of("scope", "audience", "response_mode", "request",
			"request_uri", Reauthentication.LINK_PARAMETER);

	/** With one of these, even somebody who is signed in goes to the issuer. */
	private static final Set<String> STEERING = Set.of("provider", "prompt", StepUpService.MAX_AGE,
			StepUpService.ACR_VALUES);

	private final IssuerClient issuer;

	private final AuthorizationRequestCookies pending;

	private final SignedOutAtCookie signOut;

	private final ClientCallbackHandler callback;

	private final FlowPreconditions preconditions;

	private final SessionResolver sessions;

	private final RedirectTargets redirects;

	public ClientSignInController(IssuerClient issuer, AuthorizationRequestCookies pending, SignedOutAtCookie signOut,
			ClientCallbackHandler callback, FlowPreconditions preconditions, SessionResolver sessions,
			RedirectTargets redirects) {
		this.issuer = issuer;
		this.pending = pending;
		this.signOut = signOut;
		this.callback = callback;
		this.preconditions = preconditions;
		this.sessions = sessions;
		this.redirects = redirects;
	}

	/** No HEAD: it must not spend the code. */
	@GetMapping("/callback")
	@RouteOptions(value = RouteOptions.Cors.NONE, head = false)
	Reply callback(RouteRequest routeRequest) {
		return this.callback.serve(routeRequest);
	}

	@RequestMapping(path = Routes.SIGN_IN, method = { RequestMethod.GET, RequestMethod.POST })
	Reply signIn(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		if (Requests.isPost(request) && routeRequest.foreign()) {
			return Reply.error(ErrorCodes.CROSS_SITE);
		}
		return Requests.wantsJson(request) ? Reply.error(ErrorCodes.BACKGROUND_REQUEST)
				: this.preconditions.check(routeRequest).orElseGet(() -> leave(routeRequest));
	}

	private Reply leave(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		RequestSession found = this.sessions.resolve(request, routeRequest.response(), true);
		Optional<Session<?>> session = found.sessionOrThrow().map(Function.identity());
		Optional<AuthorizationRequestCookies.SavedAuthorization> again = this.pending.named(request)
			.filter((first) -> session.filter(first::wasStartedBy).isPresent());
		again.ifPresent((first) -> first.cookie().slot().clear(routeRequest.response()));
		boolean linking = Requests.isPost(request) || again.isPresent();
		Optional<String> target = again.map(AuthorizationRequestCookies.SavedAuthorization::target)
			.or(() -> this.redirects.requested(request));
		Optional<String> provider = Requests.field(request, "provider");
		boolean asksForMore = STEERING.stream().anyMatch((name) -> Requests.field(request, name).isPresent());
		if (session.isPresent() && !asksForMore && !linking) {
			return new Reply.Redirect(this.redirects.resolveOrDefault(target.orElse(null)));
		}
		Map<String, String> parameters = FlowParameters.fitting(FlowParameters.extra(request));
		parameters.keySet().removeAll(NOT_PASSED_ON);
		provider.ifPresent((name) -> parameters.put("provider", name));
		if (Urls.query(parameters).length() > RedirectTargets.MAX_LENGTH) {
			return Reply.error(ErrorCodes.REQUEST_TOO_LARGE);
		}
		this.signOut.limitMaxAge(parameters, request);
		Optional<Session<?>> startedBy = session.filter((any) -> linking && !found.bearer());
		if (startedBy.isPresent() && this.callback.canLink()) {
			parameters.put(Reauthentication.LINK_PARAMETER, startedBy.get().id());
		}
		AuthorizationStart start = this.issuer.authorize(this.callback.url(), parameters);
		this.pending.add(start, startedBy, target.orElse(""), routeRequest);
		return new Reply.Redirect(start.url());
	}

}
