package dev.authstarter.web.internal.route;

import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.completion.SignInStepChain;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** Serves the steps of the application. */
@Controller
public final class SignInStepController implements ConditionalController {

	private final SignInStepHandler handler;

	private final List<String> routes;

	public SignInStepController(SignInStepHandler handler, List<String> routes) {
		this.handler = handler;
		this.routes = routes;
	}

	@RequestMapping(path = SignInStepChain.APPLICATION_ROUTES + "{name}",
			method = { RequestMethod.GET, RequestMethod.POST })
	Reply serve(String route, RouteRequest routeRequest) {
		return routeRequest.request().getMethod().equals("HEAD") ? FlowPreconditions.headResponse()
				: this.handler.serve(route, routeRequest);
	}

	@Override
	public Optional<String> select(Map<String, String> path, HttpServletRequest request) {
		return Optional.of(SignInStepChain.APPLICATION_ROUTES + path.get("name")).filter(this.routes::contains);
	}

}
