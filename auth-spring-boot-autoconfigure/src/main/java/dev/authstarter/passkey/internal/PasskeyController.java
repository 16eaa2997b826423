package dev.authstarter.passkey.internal;

import java.io.IOException;

import dev.authstarter.session.AllowImpersonation;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.security.StepUpService;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.core.io.ClassPathResource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** Serves the passkey script and, while MFA is off, the pages of the passkey steps. */
@Controller
record PasskeyController(SignInStepHandler steps) {

	static final String SCRIPT_PATH = "/passkey.js";

	@AllowImpersonation
	@GetMapping(SCRIPT_PATH)
	Reply script(RouteRequest route) throws IOException {
		route.response().setHeader(HttpHeaders.CACHE_CONTROL, "public, max-age=300");
		ClassPathResource script = new ClassPathResource("dev/authstarter/web/passkey.js", getClass().getClassLoader());
		return new Reply.Entity(ResponseEntity.ok()
			.header(HttpHeaders.CONTENT_TYPE, "text/javascript;charset=UTF-8")
			.body(script.getContentAsByteArray()));
	}

	@RequestMapping(path = StepUpService.FACTOR_ROUTE, method = { RequestMethod.GET, RequestMethod.POST })
	Reply step(RouteRequest route, HttpServletRequest request) {
		return request.getMethod().equals("HEAD") ? FlowPreconditions.headResponse()
				: this.steps.serve(StepUpService.FACTOR_ROUTE, route);
	}

}
