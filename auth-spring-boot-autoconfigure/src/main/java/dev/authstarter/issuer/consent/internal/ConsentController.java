package dev.authstarter.issuer.consent.internal;

import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.RouteOptions;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** Serves the page of {@link ConsentStep}. */
@Controller
@RouteOptions(RouteOptions.Cors.NONE)
record ConsentController(SignInStepHandler steps) {

	@RequestMapping(path = ConsentStep.ROUTE, method = { RequestMethod.GET, RequestMethod.POST })
	Reply serve(RouteRequest routeRequest) {
		return routeRequest.request().getMethod().equals("HEAD") ? FlowPreconditions.headResponse()
				: this.steps.serve(ConsentStep.ROUTE, routeRequest);
	}

}
