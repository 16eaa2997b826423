package dev.authstarter.mfa.internal;

import dev.authstarter.factor.internal.FactorChangeRule;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUpService;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** Serves the steps at {@code /factor}, and begins the step-up of an active session. */
@Controller
record MfaController(SignInStepHandler steps, SessionResolver resolver, StepUpSessions sessions, FactorChangeRule rule,
		StepUpService stepUp, RedirectTargets redirects) {

	@RequestMapping(path = StepUpService.FACTOR_ROUTE, method = { RequestMethod.GET, RequestMethod.POST })
	Reply serve(RouteRequest route, HttpServletRequest request) {
		if (request.getMethod().equals("HEAD")) {
			return FlowPreconditions.headResponse();
		}
		RequestSession found = this.resolver.resolve(request, route.response(), false);
		boolean beginsStepUp = !Requests.isPost(request) && !found.bearer() && request.getParameter("flow") == null
				&& request.getParameter(FlowParameters.PAGE) == null
				&& (request.getParameter(RedirectTargets.PARAMETER) != null
						|| !this.steps.isWaitingAt(StepUpService.FACTOR_ROUTE, route));
		SessionRow row = beginsStepUp ? found.sessionOrThrow().flatMap(this.sessions::find).orElse(null) : null;
		return (row != null) ? stepUp(row, route) : this.steps.serve(StepUpService.FACTOR_ROUTE, route);
	}

	private Reply stepUp(SessionRow row, RouteRequest route) {
		if (Requests.isBackground(route.request()) && !(Requests.wantsJson(route.request()) && !route.foreign())) {
			return Reply.error(ErrorCodes.BACKGROUND_REQUEST);
		}
		String target = this.redirects.requested(route.request()).orElse(null);
		if (row.assurance().hasSecondFactor()) {
			return new Reply.Redirect(this.redirects.resolveOrDefault(target));
		}
		return this.sessions.begin(row, this.stepUp.isSatisfied(this.rule.recentSignIn(), row.assurance()))
			.map((pending) -> this.steps.begin(pending, StepUpService.FACTOR_ROUTE, route))
			.orElseGet(() -> new Reply.Redirect(
					Urls.withQuery(this.stepUp.reauthenticationUrl(true), RedirectTargets.PARAMETER, target)));
	}

}
