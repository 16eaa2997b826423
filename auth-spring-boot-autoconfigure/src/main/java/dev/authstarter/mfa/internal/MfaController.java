package dev.authstarter.mfa.internal;

import java.util.Optional;

import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUpService;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** Where a sign-in waits for a factor, and where a live session steps up to one. */
@Controller
public final class MfaController {

	private final SignInStepHandler steps;

	private final SessionResolver sessions;

	private final SessionRepository sessionRepository;

	private final SessionIssuer issuer;

	private final FactorRepository factors;

	private final FactorSettings settings;

	private final StepUpService stepUp;

	private final RedirectTargets redirects;

	public MfaController(SignInStepHandler steps, SessionResolver sessions, SessionRepository sessionRepository,
			SessionIssuer issuer, FactorRepository factors, FactorSettings settings, StepUpService stepUp,
			RedirectTargets redirects) {
		this.steps = steps;
		this.sessions = sessions;
		this.sessionRepository = sessionRepository;
		this.issuer = issuer;
		this.factors = factors;
		this.settings = settings;
		this.stepUp = stepUp;
		this.redirects = redirects;
	}

	@RequestMapping(path = StepUpService.FACTOR_ROUTE, method = { RequestMethod.GET, RequestMethod.POST })
	Reply serve(RouteRequest routeRequest, HttpServletRequest request) {
		if (request.getMethod().equals("HEAD")) {
			return FlowPreconditions.headResponse();
		}
		RequestSession found = this.sessions.resolve(request, routeRequest.response(), false);
		boolean begins = this.settings.mfaEnabled() && !Requests.isPost(request) && !found.bearer()
				&& request.getParameter("flow") == null && request.getParameter(FlowParameters.PAGE) == null
				&& (request.getParameter(RedirectTargets.PARAMETER) != null
						|| !this.steps.isWaitingAt(StepUpService.FACTOR_ROUTE, routeRequest));
		return (begins ? found.sessionOrThrow() : Optional.<VerifiedSession<?>>empty())
			.flatMap((session) -> this.sessionRepository.findSnapshot(session.id()))
			.map((snapshot) -> stepUp(snapshot.row(), routeRequest))
			.orElseGet(() -> this.steps.serve(StepUpService.FACTOR_ROUTE, routeRequest));
	}

	private Reply stepUp(SessionRow row, RouteRequest routeRequest) {
		if (Requests.isBackground(routeRequest.request())
				&& !(Requests.wantsJson(routeRequest.request()) && !routeRequest.foreign())) {
			return Reply.error(ErrorCodes.BACKGROUND_REQUEST);
		}
		Optional<String> target = this.redirects.requested(routeRequest.request());
		if (row.assurance().hasSecondFactor()) {
			return new Reply.Redirect(this.redirects.resolveOrDefault(target.orElse(null)));
		}
		// Setting up the first factor is a change, which needs a recent sign-in.
		boolean enough = row.belongsToBrowser() && row.assurance().authTime() > 0
				&& (this.stepUp.isSatisfied(new StepUpService.Requirement(this.settings.maxAge(), false),
						row.assurance()) || this.factors.get(this.factors.ownerOf(row)).hasAny());
		return enough
				? this.steps.begin(PendingSignInState.ofReplacement(this.issuer.withNewId(row), row.id()),
						StepUpService.FACTOR_ROUTE, routeRequest)
				: new Reply.Redirect(Urls.withQuery(this.stepUp.reauthenticationUrl(true), RedirectTargets.PARAMETER,
						target.orElse(null)));
	}

}
