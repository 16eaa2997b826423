package dev.authstarter.impersonation.internal;

import java.util.Map;

import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.AllowImpersonation;
import dev.authstarter.session.internal.cookie.SessionCookie;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;

/** The way back to the actor's own session, which needs no application code. */
@Controller
record ImpersonationController(CookieImpersonator impersonator, SessionCookie cookie, ActorCookie actorCookie,
		ImpersonationResponses responses, RedirectTargets redirects) {

	@AllowImpersonation
	@GetMapping(ImpersonationResponses.STOP_PATH)
	Reply confirm(HttpServletRequest request) {
		if (this.cookie.impersonation(request).isEmpty()) {
			return new Reply.Redirect(target(request));
		}
		return this.responses.page(this.impersonator.isActive(request));
	}

	@AllowImpersonation
	@PostMapping(ImpersonationResponses.STOP_PATH)
	Reply stop(RouteRequest routeRequest, HttpServletRequest request) {
		if (routeRequest.foreign()) {
			return Reply.error(ErrorCodes.CROSS_SITE);
		}
		this.impersonator.stop(request, routeRequest.response());
		return Requests.isNavigation(request) ? new Reply.Redirect(target(request))
				: Reply.json(Map.of(RedirectTargets.PARAMETER, target(request)));
	}

	private String target(HttpServletRequest request) {
		return this.redirects.resolveOrDefault(this.redirects.requested(request)
			.or(() -> this.actorCookie.read(request).map(ActorCookie.Value::returnTo))
			.orElse(null));
	}

}
