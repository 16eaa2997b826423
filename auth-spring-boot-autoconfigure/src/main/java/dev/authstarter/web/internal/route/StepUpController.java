package dev.authstarter.web.internal.route;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUpService;
import dev.authstarter.web.internal.security.StepUpService.Requirement;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/**
 * Where a browser returns after a step-up. It grants nothing, since the protected route
 * checks the session again.
 */
@Controller
public final class StepUpController implements ConditionalController {

	private final StepUpService stepUp;

	private final SessionResolver sessions;

	private final RedirectTargets redirects;

	public StepUpController(StepUpService stepUp, SessionResolver sessions, RedirectTargets redirects) {
		this.stepUp = stepUp;
		this.sessions = sessions;
		this.redirects = redirects;
	}

	/**
	 * With the base path {@code /}, the application may have its own page at this path.
	 */
	@Override
	public Optional<?> select(Map<String, String> path, HttpServletRequest request) {
		return Optional.ofNullable(request.getQueryString())
			.filter((query) -> query.startsWith(StepUpService.AFTER + "="));
	}

	@GetMapping(StepUpService.RETURN_ROUTE)
	Reply resume(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		Optional<String> maxAge = Requests.field(request, StepUpService.MAX_AGE);
		if (maxAge.filter((seconds) -> !seconds.matches("\\d{1,18}")).isPresent()) {
			return Reply.error(ErrorCodes.INVALID_REQUEST);
		}
		Requirement requirement = new Requirement(maxAge.map(Long::parseLong).map(Duration::ofSeconds).orElse(null),
				Requests.field(request, StepUpService.ACR_VALUES).isPresent());
		Assurance assurance = this.sessions.resolve(request, routeRequest.response(), true)
			.sessionOrThrow()
			.map(VerifiedSession::assurance)
			.orElse(Assurance.NONE);
		String target = this.redirects.requested(request).orElse(null);
		return this.stepUp
			.onReturn(requirement, assurance, Requests.field(request, StepUpService.AFTER).orElse(""), target)
			.orElseGet(() -> new Reply.Redirect(this.redirects.resolveOrDefault(target)));
	}

}
