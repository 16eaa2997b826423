package dev.authstarter.issuer.device.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.consent.internal.ConsentAttributes;
import dev.authstarter.issuer.consent.internal.ExistingSignInResolver;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.RateLimitException;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.handler.PreviousAuthenticationHandler;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/**
 * Where a person types a device's code, and where their sign-in then waits for their
 * answer.
 */
@Controller
@RouteOptions(RouteOptions.Cors.NONE)
public final class DeviceVerificationController {

	private final UserCodeVerifier userCodes;

	private final ExistingSignInResolver earlier;

	private final PreviousAuthenticationHandler flows;

	private final SignInStepHandler steps;

	private final FlowPreconditions preconditions;

	private final Duration maxAge;

	private final Site site;

	private final Clock clock;

	public DeviceVerificationController(UserCodeVerifier userCodes, ExistingSignInResolver earlier,
			PreviousAuthenticationHandler flows, SignInStepHandler steps, FlowPreconditions preconditions,
			Duration maxAge, Site site, Clock clock) {
		this.userCodes = userCodes;
		this.earlier = earlier;
		this.flows = flows;
		this.steps = steps;
		this.preconditions = preconditions;
		this.maxAge = maxAge;
		this.site = site;
		this.clock = clock;
	}

	@RequestMapping(path = DeviceAuthorizationService.VERIFICATION_PATH,
			method = { RequestMethod.GET, RequestMethod.POST })
	Reply serve(RouteRequest routeRequest, HttpServletRequest request) {
		return this.preconditions.check(routeRequest).orElseGet(() -> {
			boolean post = Requests.isPost(request);
			if (request.getParameter("flow") != null || request.getParameter(FlowParameters.PAGE) != null
					|| (post && request.getParameter("action") != null
							&& this.steps.isWaitingAt(DeviceAuthorizationService.VERIFICATION_PATH, routeRequest))) {
				return this.steps.serve(DeviceAuthorizationService.VERIFICATION_PATH, routeRequest);
			}
			if (!post) {
				return UserCodeVerifier.INVALID_USER_CODE.equals(request.getParameter("error"))
						? form().with("typedCode", this.userCodes.mistyped(request))
							.error(UserCodeVerifier.INVALID_USER_CODE)
						: form();
			}
			return routeRequest.foreign() ? Reply.error(ErrorCodes.CROSS_SITE) : verifyUserCode(routeRequest);
		});
	}

	private Reply.View form() {
		return Reply.page("device").with("action", this.site.route(DeviceAuthorizationService.VERIFICATION_PATH));
	}

	private Reply verifyUserCode(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		Reply.View again = form().with("typedCode", UserCodeVerifier.submitted(request));
		Optional<DeviceAuthorizationService.PendingAuthorization> pending;
		try {
			pending = this.userCodes.verify((any) -> true, request, routeRequest.response());
		}
		catch (RateLimitException ex) {
			return again.error(ex);
		}
		if (pending.isPresent()) {
			return begin(
					new Grant(pending.get().entry().grant())
						.with(ConsentAttributes.DEVICE_AUTHORIZATION, pending.get().key())
						.with(ConsentAttributes.USER_CODE,
								UserCodes.format(Requests.field(request, UserCodeVerifier.FIELD).orElseThrow())),
					routeRequest);
		}
		if (!Requests.isBrowserNavigation(request)) {
			return again.error(UserCodeVerifier.INVALID_USER_CODE);
		}
		// Behind a redirect, so that a reload is no further guess.
		this.userCodes.saveMistyped(request, routeRequest.response());
		return new Reply.Redirect(Urls.withQuery(this.site.route(DeviceAuthorizationService.VERIFICATION_PATH), "error",
				UserCodeVerifier.INVALID_USER_CODE));
	}

	private Reply begin(Grant request, RouteRequest routeRequest) {
		long oldest = this.clock.instant().minus(this.maxAge).getEpochSecond();
		// A provider that has a session of its own is held to the same age, also after
		// "Use another account".
		Grant asked = request.with(ConsentAttributes.MIN_AUTH_TIME, Long.toString(oldest))
			.with(ClientFlowHandler.MAX_AGE, Long.toString(this.maxAge.toSeconds()));
		return this.earlier
			.authorize(asked, (signIn) -> signIn.assurance().authTime() >= oldest, false, Map.of(), routeRequest)
			.orElseGet(() -> {
				boolean stale = this.earlier.hasAny(routeRequest);
				Grant recent = asked.flag(ClientFlowHandler.FORCE_LOGIN, stale)
					.with(ClientFlowHandler.REAUTHENTICATE, stale ? "device" : null);
				return new Reply.Redirect(Urls.withQuery(this.site.signInUrl(), "flow",
						this.flows.await(routeRequest, recent.values(), stale ? Map.of("prompt", "login") : Map.of())));
			});
	}

}
