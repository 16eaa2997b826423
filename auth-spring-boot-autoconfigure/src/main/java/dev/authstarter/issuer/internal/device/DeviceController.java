package dev.authstarter.issuer.internal.device;

import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.internal.authorize.Asking;
import dev.authstarter.issuer.internal.authorize.EarlierSignIns;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.LimitException;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.signin.internal.flow.ClientFlows;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.step.GateSteps;
import dev.authstarter.signin.internal.step.RecallSteps;
import dev.authstarter.web.internal.route.Callers;
import dev.authstarter.web.internal.route.FlowGate;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/**
 * Where a person types a device's code, and where their sign-in then waits for their
 * answer.
 */
@Controller
@Callers(Callers.Scripts.NONE)
public final class DeviceController {

	private final TypedCodes codes;

	private final EarlierSignIns earlier;

	private final RecallSteps flows;

	private final GateSteps steps;

	private final FlowGate gate;

	private final Duration maxAge;

	private final Site site;

	private final Clock clock;

	public DeviceController(TypedCodes codes, EarlierSignIns earlier, RecallSteps flows, GateSteps steps, FlowGate gate,
			Duration maxAge, Site site, Clock clock) {
		this.codes = codes;
		this.earlier = earlier;
		this.flows = flows;
		this.steps = steps;
		this.gate = gate;
		this.maxAge = maxAge;
		this.site = site;
		this.clock = clock;
	}

	@RequestMapping(path = DeviceRequests.PAGE, method = { RequestMethod.GET, RequestMethod.POST })
	Reply serve(Visit visit, HttpServletRequest request) {
		return this.gate.check(visit).orElseGet(() -> {
			boolean post = Requests.isPost(request);
			if (request.getParameter("flow") != null || request.getParameter(FlowParameters.PAGE) != null || (post
					&& request.getParameter("action") != null && this.steps.isWaitingAt(DeviceRequests.PAGE, visit))) {
				return this.steps.serve(DeviceRequests.PAGE, visit);
			}
			if (!post) {
				return TypedCodes.WRONG.equals(request.getParameter("error"))
						? form().with("typedCode", this.codes.mistyped(request)).error(TypedCodes.WRONG) : form();
			}
			return visit.foreign() ? Reply.error(ErrorCodes.CROSS_SITE) : take(visit);
		});
	}

	private Reply.View form() {
		return Reply.page("device").with("action", this.site.route(DeviceRequests.PAGE));
	}

	private Reply take(Visit visit) {
		HttpServletRequest request = visit.request();
		Reply.View again = form().with("typedCode", TypedCodes.typed(request));
		Optional<DeviceRequests.Waiting> waiting;
		try {
			waiting = this.codes.accept((any) -> true, request, visit.response());
		}
		catch (LimitException ex) {
			return again.error(ex);
		}
		if (waiting.isPresent()) {
			return begin(new Grant(waiting.get().entry().grant()).with(Asking.DEVICE, waiting.get().key())
				.with(Asking.USER_CODE, UserCodes.formatted(Requests.field(request, TypedCodes.FIELD).orElseThrow())),
					visit);
		}
		if (!Requests.isBrowserNavigation(request)) {
			return again.error(TypedCodes.WRONG);
		}
		// Behind a redirect, so that a reload is no further guess.
		this.codes.keepMistyped(request, visit.response());
		return new Reply.Redirect(Urls.withQuery(this.site.route(DeviceRequests.PAGE), "error", TypedCodes.WRONG));
	}

	private Reply begin(Grant request, Visit visit) {
		long oldest = this.clock.instant().minus(this.maxAge).getEpochSecond();
		// A provider that has a session of its own is held to the same age, also after
		// "Use another account".
		Grant asked = request.with(Asking.SIGNED_IN_SINCE, Long.toString(oldest))
			.with(ClientFlows.MAX_AGE, Long.toString(this.maxAge.toSeconds()));
		return this.earlier.recall(asked, (signIn) -> signIn.assurance().authTime() >= oldest, false, Map.of(), visit)
			.orElseGet(() -> {
				boolean stale = this.earlier.hasAny(visit);
				Grant recent = asked.flag(ClientFlows.ANEW, stale)
					.with(ClientFlows.REAUTHENTICATE, stale ? "device" : null);
				return new Reply.Redirect(Urls.withQuery(this.site.signInUrl(), "flow",
						this.flows.await(visit, recent.values(), stale ? Map.of("prompt", "login") : Map.of())));
			});
	}

}
