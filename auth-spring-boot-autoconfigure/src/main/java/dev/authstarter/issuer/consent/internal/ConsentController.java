package dev.authstarter.issuer.consent.internal;

import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** Where a sign-in waits for consent. */
@Controller
@RouteOptions(RouteOptions.Cors.NONE)
public final class ConsentController {

	private final SignInStepHandler steps;

	public ConsentController(SignInStepHandler steps) {
		this.steps = steps;
	}

	@RequestMapping(path = ConsentStep.ROUTE, method = { RequestMethod.GET, RequestMethod.POST })
	Reply serve(RouteRequest routeRequest, HttpServletRequest request) {
		if (request.getMethod().equals("HEAD")) {
			return FlowPreconditions.headResponse();
		}
		return this.steps.serve(ConsentStep.ROUTE, routeRequest);
	}

}
