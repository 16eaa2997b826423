package dev.authstarter.signin.internal.step;

import java.util.Optional;
import java.util.function.Function;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.signin.internal.completion.Gates;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.Press;
import dev.authstarter.signin.internal.flow.StepAnswers;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Runs one request of a flow, once however often it is sent, and turns a failure into an
 * answer.
 */
public final class FlowEngine {

	private static final Log logger = LogFactory.getLog(FlowEngine.class);

	/** How often a request gives way to an identical one, before it runs regardless. */
	private static final int MAX_ROUNDS = 3;

	private final FlowCookies cookies;

	private final StepAnswers answers;

	private final ShownPages pages;

	private final FlowFailures failures;

	final Site site;

	final Sealer sealer;

	public FlowEngine(FlowCookies cookies, StepAnswers answers, FlowFailures failures, Site site, Sealer sealer) {
		this.cookies = cookies;
		this.answers = answers;
		this.pages = new ShownPages(sealer);
		this.failures = failures;
		this.site = site;
		this.sealer = sealer;
	}

	/**
	 * @param name whose step it is, for the log and events
	 * @param route its path below the base path
	 */
	Reply serve(String name, String route, Visit visit, Function<Run, Reply> step) {
		for (int round = 1;; round++) {
			try {
				return serve(new Run(name, route, visit), round < MAX_ROUNDS, step);
			}
			catch (Press.Overtaken ex) {
				logger.debug("A request gave way to an identical one");
			}
		}
	}

	/** For a request to one of the application's own routes. */
	Run outside(Visit visit) {
		return new Run("", "", visit);
	}

	private Reply serve(Run run, boolean givesWay, Function<Run, Reply> step) {
		Reply reply = null;
		try {
			reply = ShownPages.isAskedFor(run.request) ? this.pages.show(run.request, run.jar, this.site)
					: decide(run, givesWay, step);
		}
		catch (Press.Overtaken ex) {
			throw ex;
		}
		catch (RuntimeException ex) {
			Optional<FlowState> own = Optional.ofNullable(run.flow)
				.filter(ActiveFlow::sameBrowser)
				.map(ActiveFlow::state)
				.or(() -> FlowFailures.concernsFlow(ex) ? run.selector.meant() : Optional.empty());
			reply = this.failures.reply(ex, run.name, own.orElse(null), run.jar, run.request);
		}
		finally {
			run.press.end(reply);
		}
		if (!Requests.isPost(run.request) && (!run.press.hadEffect() || run.isCallback())) {
			return reply;
		}
		FlowState goesOn = (reply instanceof Reply.View view && view.model().get("flow") instanceof String id)
				? run.jar.current(id).orElse(null) : null;
		return this.pages.behindRedirect(reply, this.site.route(run.route), goesOn, run.request);
	}

	private static Reply decide(Run run, boolean givesWay, Function<Run, Reply> step) {
		// A provider's callback is guarded by its state instead.
		if (!run.isCallback()) {
			run.refuseForeignPost();
		}
		Optional<Reply> earlier = run.selector.repeatScope(run.isCallback(), run.visit.foreign())
			.filter((any) -> givesWay)
			.flatMap(run.press::earlier);
		try {
			return earlier.orElseGet(() -> step.apply(run));
		}
		catch (SignInException ex) {
			run.press.yieldToTwin();
			throw ex;
		}
	}

	/** One go at a request. */
	final class Run {

		final Visit visit;

		final HttpServletRequest request;

		final FlowCookies.Jar jar;

		final FlowSelector selector;

		final Press press;

		private final String name;

		private final String route;

		private @Nullable ActiveFlow flow;

		private Run(String name, String route, Visit visit) {
			this.name = name;
			this.route = route;
			this.visit = visit;
			this.request = visit.request();
			this.jar = FlowEngine.this.cookies.open(this.request, visit.response());
			this.selector = new FlowSelector(this.jar, this.request, name);
			this.press = new Press(FlowEngine.this.answers, visit, this.jar);
		}

		private boolean isCallback() {
			return this.route.endsWith("/callback");
		}

		ActiveFlow activate(FlowState state, boolean sameBrowser) {
			this.press.in(state, sameBrowser);
			this.flow = new ActiveFlow(state, this.visit, sameBrowser, this.press, FlowEngine.this.site,
					FlowEngine.this.sealer);
			return this.flow;
		}

		Reply keepOrEnd(Gates.Progress progress, ActiveFlow active) {
			if (progress.ended()) {
				this.jar.remove(active.state());
			}
			else if (active.isToBeSaved()) {
				this.jar.save(active.state());
			}
			return progress.reply();
		}

		/** Reports the error on a page where the visitor may try again. */
		void announce(Outcome outcome, String provider) {
			if (outcome instanceof Reply.View view && view.model().get("error") instanceof String code) {
				this.press.yieldToTwin();
				FlowEngine.this.failures.announce(provider, code);
			}
		}

		void refuseForeignPost() {
			if (this.visit.foreign() && Requests.isPost(this.request)) {
				throw new SignInException(ErrorCodes.CROSS_SITE,
						"The form was posted from an origin that is not in auth.allowed-origins");
			}
		}

	}

}
