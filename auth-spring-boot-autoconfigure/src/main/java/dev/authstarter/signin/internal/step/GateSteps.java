package dev.authstarter.signin.internal.step;

import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.Detention;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.signin.internal.completion.Candidate;
import dev.authstarter.signin.internal.completion.Gates;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowState;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Runs the requests of a flow that waits at a gate, and begins those flows that start at
 * one.
 */
public final class GateSteps implements Detention {

	/** Marks the flow of a session that {@code replace} could not issue. */
	private static final String DETAINED = "#detained";

	private final FlowEngine engine;

	private final Gates gates;

	private final RedirectTargets redirects;

	public GateSteps(FlowEngine engine, Gates gates, RedirectTargets redirects) {
		this.engine = engine;
		this.gates = gates;
		this.redirects = redirects;
	}

	/** Whether this browser has a sign-in that waits at the route. */
	public boolean isWaitingAt(String route, Visit visit) {
		return this.engine.outside(visit).jar.newest((flow) -> route.substring(1).equals(flow.provider())).isPresent();
	}

	public Reply serve(String route, Visit visit) {
		return this.engine.serve(route.substring(1), route, visit, (run) -> {
			FlowState state = run.selector.parked(this.engine.site).orElseThrow(FlowSelector::missing);
			if (!route.substring(1).equals(state.provider())) {
				return new Reply.Redirect(state.gateUrl(this.engine.site).orElseThrow());
			}
			Optional<String> target = this.redirects.askedFor(run.request)
				.filter((any) -> state.turn().values().containsKey(DETAINED));
			ActiveFlow flow = run.activate(state.with(state.errand().endingAt(target, run.request)), true);
			run.jar.refuseExpired(state);
			Gates.Progress progress = this.gates.resume(flow);
			ShownPages.noteProgress(progress.reply(), flow);
			run.announce(progress.reply(), route.substring(1));
			Reply reply = run.keepOrEnd(progress, flow);
			return (reply instanceof Reply.View page && !progress.ended())
					? page.withDefault("flow", flow.id()).withDefault("action", this.engine.site.route(route)) : reply;
		});
	}

	/**
	 * Takes a live session's successor through the gates, with no provider and no
	 * handler.
	 */
	public Reply begin(Candidate successor, String route, Visit visit) {
		return this.engine.serve(route.substring(1), route, visit, (run) -> {
			FlowState state = FlowState.create(null);
			ActiveFlow flow = run
				.activate(state.with(state.errand().endingAt(this.redirects.askedFor(run.request), run.request)), true);
			return run.keepOrEnd(this.gates.enter(successor, flow), flow);
		});
	}

	/**
	 * Ends the sign-ins that wait in a browser that signs out, or whoever sits there next
	 * could finish them.
	 */
	public void dismiss(HttpServletRequest request, HttpServletResponse response) {
		FlowEngine.Run run = this.engine.outside(new Visit(request, response, request.getLocale(), false));
		run.jar.all().filter((state) -> state.gateUrl(this.engine.site).isPresent()).forEach((state) -> {
			this.gates.discard(state);
			// The others stay, so that their pages can say what happened.
			if (state.turn().values().containsKey(DETAINED)) {
				run.jar.remove(state);
			}
		});
	}

	@Override
	public Optional<Runnable> of(SessionRow heir, boolean onboarded, HttpServletRequest request,
			HttpServletResponse response) {
		FlowEngine.Run run = this.engine.outside(new Visit(request, response, request.getLocale(), false));
		ActiveFlow flow = run.activate(FlowState.create(null), true);
		Candidate candidate = Candidate.ofHeir(heir, null);
		return this.gates.detain(onboarded ? candidate.noting(Candidate.OWN_PROOF, "") : candidate, flow)
			.map((park) -> () -> {
				park.run();
				flow.put(DETAINED, "true");
				run.jar.save(flow.state());
			});
	}

	/**
	 * The page that followed the {@code replace} has sent the browser to sign in, but
	 * only the gate is left to pass.
	 */
	static Optional<Reply> detainedIn(FlowCookies.Jar jar, Optional<String> target, Site site) {
		return jar.newest((flow) -> flow.turn().values().containsKey(DETAINED) && !jar.isExpired(flow))
			.flatMap((flow) -> flow.gateUrl(site))
			.map((url) -> new Reply.Redirect(Urls.withQuery(url, RedirectTargets.PARAMETER, target.orElse(null))));
	}

}
