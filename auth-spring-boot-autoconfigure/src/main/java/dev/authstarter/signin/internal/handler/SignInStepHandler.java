package dev.authstarter.signin.internal.handler;

import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.SessionReplacementGuard;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.completion.SignInStepChain;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowState;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Runs the requests of a flow that waits at a gate, and begins those flows that start at
 * one.
 */
public final class SignInStepHandler implements SessionReplacementGuard {

	/** Marks the flow of a session that {@code replace} could not issue. */
	private static final String DETAINED = "#detained";

	private final FlowEngine engine;

	private final SignInStepChain steps;

	private final RedirectTargets redirects;

	public SignInStepHandler(FlowEngine engine, SignInStepChain steps, RedirectTargets redirects) {
		this.engine = engine;
		this.steps = steps;
		this.redirects = redirects;
	}

	/** Whether this browser has a sign-in that waits at the route. */
	public boolean isWaitingAt(String route, RouteRequest routeRequest) {
		return this.engine.open(routeRequest).jar.newest((flow) -> route.substring(1).equals(flow.provider()))
			.isPresent();
	}

	public Reply serve(String route, RouteRequest routeRequest) {
		return this.engine.serve(route.substring(1), route, routeRequest, (exchange) -> {
			FlowState state = exchange.selector.waitingAtStep(this.engine.site).orElseThrow(FlowSelector::missing);
			if (!route.substring(1).equals(state.provider())) {
				return new Reply.Redirect(state.stepUrl(this.engine.site).orElseThrow());
			}
			Optional<String> target = this.redirects.requested(exchange.request)
				.filter((any) -> state.providerState().values().containsKey(DETAINED));
			ActiveFlow flow = exchange.activate(state.with(state.request().withTarget(target, exchange.request)), true);
			exchange.jar.refuseExpired(state);
			SignInStepChain.Progress progress = this.steps.resume(flow);
			PostRedirectGet.noteProgress(progress.reply(), flow);
			exchange.publishFailure(progress.reply(), route.substring(1));
			Reply reply = exchange.keepOrEnd(progress, flow);
			return (reply instanceof Reply.View page && !progress.ended())
					? page.withDefault("flow", flow.id()).withDefault("action", this.engine.site.route(route)) : reply;
		});
	}

	/**
	 * Takes a live session's successor through the gates, with no provider and no
	 * handler.
	 */
	public Reply begin(PendingSignInState successor, String route, RouteRequest routeRequest) {
		return this.engine.serve(route.substring(1), route, routeRequest, (exchange) -> {
			FlowState state = FlowState.create(null);
			ActiveFlow flow = exchange.activate(
					state
						.with(state.request().withTarget(this.redirects.requested(exchange.request), exchange.request)),
					true);
			return exchange.keepOrEnd(this.steps.enter(successor, flow), flow);
		});
	}

	/**
	 * Ends the sign-ins that wait in a browser that signs out, or whoever sits there next
	 * could finish them.
	 */
	public void cancelAll(HttpServletRequest request, HttpServletResponse response) {
		FlowEngine.Exchange exchange = this.engine
			.open(new RouteRequest(request, response, request.getLocale(), false));
		exchange.jar.all().filter((state) -> state.stepUrl(this.engine.site).isPresent()).forEach((state) -> {
			this.steps.discard(state);
			// The others stay, so that their pages can say what happened.
			if (state.providerState().values().containsKey(DETAINED)) {
				exchange.jar.remove(state);
			}
		});
	}

	@Override
	public Optional<Runnable> intercept(SessionRow heir, boolean onboarded, HttpServletRequest request,
			HttpServletResponse response) {
		FlowEngine.Exchange exchange = this.engine
			.open(new RouteRequest(request, response, request.getLocale(), false));
		ActiveFlow flow = exchange.activate(FlowState.create(null), true);
		PendingSignInState pending = PendingSignInState.ofReplacement(heir, null);
		return this.steps
			.detain(onboarded ? pending.withAttribute(PendingSignInState.FIRST_FACTOR_VERIFIED, "") : pending, flow)
			.map((park) -> () -> {
				park.run();
				flow.put(DETAINED, "true");
				exchange.jar.save(flow.state());
			});
	}

	/**
	 * The page that followed the {@code replace} has sent the browser to sign in, but
	 * only the gate is left to pass.
	 */
	static Optional<Reply> detainedIn(FlowCookies.Jar jar, Optional<String> target, Site site) {
		return jar.newest((flow) -> flow.providerState().values().containsKey(DETAINED) && !jar.isExpired(flow))
			.flatMap((flow) -> flow.stepUrl(site))
			.map((url) -> new Reply.Redirect(Urls.withQuery(url, RedirectTargets.PARAMETER, target.orElse(null))));
	}

}
