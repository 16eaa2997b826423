package dev.authstarter.issuer.internal;

import java.util.Map;

import dev.authstarter.internal.Site;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.RouteOptions;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** Serves the page and the form of one built-in sign-in step. */
@Controller
@RouteOptions(RouteOptions.Cors.NONE)
public record StepPageController(String route, SignInStepHandler steps) {

	private static final String PATH_PLACEHOLDER = "<step>";

	public static Routes routes(String route, SignInStepHandler steps, Site site) {
		return new Routes(site, Map.of(PATH_PLACEHOLDER, site.basePath() + route),
				new StepPageController(route, steps));
	}

	@RequestMapping(path = PATH_PLACEHOLDER, method = { RequestMethod.GET, RequestMethod.POST })
	Reply serve(RouteRequest routeRequest) {
		return routeRequest.request().getMethod().equals("HEAD") ? FlowPreconditions.headResponse()
				: this.steps.serve(this.route, routeRequest);
	}

}
