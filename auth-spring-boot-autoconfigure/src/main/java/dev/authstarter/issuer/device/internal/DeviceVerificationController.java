package dev.authstarter.issuer.device.internal;

import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.device.internal.DeviceAuthorizationService.PendingAuthorization;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.RateLimitException;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/**
 * The verification URI (RFC 8628 §3.3). It serves the form for the user code, and later
 * the page of {@link DeviceConfirmationStep}.
 */
@Controller
@RouteOptions(RouteOptions.Cors.NONE)
record DeviceVerificationController(UserCodeVerifier userCodes, DeviceSignIn signIn, SignInStepHandler steps,
		FlowPreconditions preconditions, Site site) {

	static final String PATH = "/device";

	@RequestMapping(path = PATH, method = { RequestMethod.GET, RequestMethod.POST })
	Reply serve(RouteRequest routeRequest, HttpServletRequest request) {
		return this.preconditions.check(routeRequest).orElseGet(() -> {
			if (isForConfirmationStep(routeRequest, request)) {
				return this.steps.serve(PATH, routeRequest);
			}
			if (Requests.isPost(request)) {
				return routeRequest.foreign() ? Reply.error(ErrorCodes.CROSS_SITE) : verifyUserCode(routeRequest);
			}
			return UserCodeVerifier.INVALID_USER_CODE.equals(request.getParameter("error"))
					? form().with("typedCode", this.userCodes.mistyped(request))
						.error(UserCodeVerifier.INVALID_USER_CODE)
					: form();
		});
	}

	private boolean isForConfirmationStep(RouteRequest routeRequest, HttpServletRequest request) {
		return request.getParameter("flow") != null || request.getParameter(FlowParameters.PAGE) != null
				|| (Requests.isPost(request) && request.getParameter("action") != null
						&& this.steps.isWaitingAt(PATH, routeRequest));
	}

	private Reply.View form() {
		return Reply.page("device").with("action", this.site.route(PATH));
	}

	private Reply verifyUserCode(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		Reply.View retry = form().with("typedCode", UserCodeVerifier.submitted(request));
		Optional<PendingAuthorization> pending;
		try {
			pending = this.userCodes.verify((key) -> true, request, routeRequest.response());
		}
		catch (RateLimitException ex) {
			return retry.error(ex);
		}
		if (pending.isPresent()) {
			String userCode = Requests.field(request, UserCodeVerifier.FIELD).orElseThrow();
			return this.signIn.start(pending.get(), userCode, routeRequest);
		}
		if (!Requests.isBrowserNavigation(request)) {
			return retry.error(UserCodeVerifier.INVALID_USER_CODE);
		}
		// Post/Redirect/Get, so that a reload does not count as another guess.
		this.userCodes.saveMistyped(request, routeRequest.response());
		return new Reply.Redirect(Urls.withQuery(this.site.route(PATH), "error", UserCodeVerifier.INVALID_USER_CODE));
	}

}
