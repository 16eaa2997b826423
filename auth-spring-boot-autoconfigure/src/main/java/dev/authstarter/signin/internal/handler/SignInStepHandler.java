package dev.authstarter.signin.internal.handler;

import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.SessionReplacementGuard;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.completion.PendingSignInRepository;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.completion.SignInStepChain;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowState;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Handles the requests of a flow that waits at a sign-in step, and begins the flows of
 * step-ups and intercepted replacements.
 */
public final class SignInStepHandler implements SessionReplacementGuard {

	/** Marks the flow of a session from {@code replace} that must pass a step first. */
	private static final String INTERCEPTED = "#detained";

	private final FlowEngine engine;

	private final SignInStepChain steps;

	private final PendingSignInRepository repository;

	private final RedirectTargets redirects;

	public SignInStepHandler(FlowEngine engine, SignInStepChain steps, PendingSignInRepository repository,
			RedirectTargets redirects) {
		this.engine = engine;
		this.steps = steps;
		this.repository = repository;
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
			Optional<String> target = state.providerState().values().containsKey(INTERCEPTED)
					? this.redirects.requested(exchange.request) : Optional.empty();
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
	 * Takes an active session's replacement through the steps, without a provider or the
	 * handler.
	 */
	public Reply begin(PendingSignInState replacement, String route, RouteRequest routeRequest) {
		return this.engine.serve(route.substring(1), route, routeRequest, (exchange) -> {
			FlowState state = FlowState.create(null);
			ActiveFlow flow = exchange.activate(
					state
						.with(state.request().withTarget(this.redirects.requested(exchange.request), exchange.request)),
					true);
			return exchange.keepOrEnd(this.steps.enter(replacement, flow), flow);
		});
	}

	/**
	 * Cancels a browser's pending sign-ins at sign-out, so that its next user cannot
	 * complete them.
	 */
	public void cancelAll(HttpServletRequest request, HttpServletResponse response) {
		FlowEngine.Exchange exchange = this.engine
			.open(new RouteRequest(request, response, request.getLocale(), false));
		exchange.jar.all().filter((state) -> state.stepUrl(this.engine.site).isPresent()).forEach((state) -> {
			this.repository.discard(state);
			// Other flows keep their cookies, so that their pages can report the
			// cancellation.
			if (state.providerState().values().containsKey(INTERCEPTED)) {
				exchange.jar.remove(state);
			}
		});
	}

	@Override
	public Optional<Runnable> intercept(SessionRow replacement, boolean onboarded, HttpServletRequest request,
			HttpServletResponse response) {
		FlowEngine.Exchange exchange = this.engine
			.open(new RouteRequest(request, response, request.getLocale(), false));
		ActiveFlow flow = exchange.activate(FlowState.create(null), true);
		PendingSignInState pending = PendingSignInState.ofReplacement(replacement, null);
		return this.steps
			.intercept(onboarded ? pending.withAttribute(PendingSignInState.FIRST_FACTOR_VERIFIED, "") : pending, flow)
			.map((save) -> () -> {
				save.run();
				flow.put(INTERCEPTED, "true");
				exchange.jar.save(flow.state());
			});
	}

	/**
	 * After an intercepted {@code replace} the application redirects to sign-in, but only
	 * the step is left to pass.
	 */
	static Optional<Reply> interceptedIn(FlowCookies.Jar jar, Optional<String> target, Site site) {
		return jar.newest((flow) -> flow.providerState().values().containsKey(INTERCEPTED) && !jar.isExpired(flow))
			.flatMap((flow) -> flow.stepUrl(site))
			.map((url) -> new Reply.Redirect(Urls.withQuery(url, RedirectTargets.PARAMETER, target.orElse(null))));
	}

}
