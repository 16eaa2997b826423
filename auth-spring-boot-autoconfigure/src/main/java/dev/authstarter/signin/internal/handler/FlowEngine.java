package dev.authstarter.signin.internal.handler;

import java.util.Optional;
import java.util.function.Function;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.completion.SignInStepChain;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.DuplicateSubmitGuard;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowServices;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.IdempotencyStore;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Runs one request of a flow, with the CSRF check, the duplicate-submit guard, error
 * handling and Post/Redirect/Get.
 */
public final class FlowEngine {

	private static final Log logger = LogFactory.getLog(FlowEngine.class);

	/**
	 * How often a request restarts because of a concurrent duplicate before it runs
	 * regardless.
	 */
	private static final int MAX_ROUNDS = 3;

	private final FlowCookies cookies;

	private final IdempotencyStore idempotency;

	private final PostRedirectGet pages;

	private final FlowFailureHandler failures;

	private final FlowServices services;

	final Site site;

	final Sealer sealer;

	public FlowEngine(FlowCookies cookies, IdempotencyStore idempotency, FlowFailureHandler failures,
			FlowServices services) {
		this.cookies = cookies;
		this.idempotency = idempotency;
		this.pages = new PostRedirectGet(services.sealer());
		this.failures = failures;
		this.services = services;
		this.site = services.site();
		this.sealer = services.sealer();
	}

	/**
	 * @param name the provider or step, for the log and events
	 * @param route its path below the base path
	 */
	Reply serve(String name, String route, RouteRequest routeRequest, Function<Exchange, Reply> step) {
		for (int round = 1;; round++) {
			try {
				return serve(new Exchange(name, route, routeRequest), round < MAX_ROUNDS, step);
			}
			catch (DuplicateSubmitGuard.ConcurrentDuplicateException ex) {
				logger.debug("A request was restarted because of a concurrent duplicate");
			}
		}
	}

	/** Gives access to the browser's flows outside {@link #serve}. */
	Exchange open(RouteRequest routeRequest) {
		return new Exchange("", "", routeRequest);
	}

	/**
	 * A flow that the caller stores itself, to send and verify a code outside a sign-in.
	 */
	public ActiveFlow detached(FlowState state, RouteRequest routeRequest) {
		return open(routeRequest).activate(state, true);
	}

	private Reply serve(Exchange exchange, boolean mayRestart, Function<Exchange, Reply> step) {
		Reply reply = null;
		try {
			reply = PostRedirectGet.isAskedFor(exchange.request)
					? this.pages.show(exchange.request, exchange.jar, this.site) : decide(exchange, mayRestart, step);
		}
		catch (DuplicateSubmitGuard.ConcurrentDuplicateException ex) {
			throw ex;
		}
		catch (RuntimeException ex) {
			Optional<FlowState> own = Optional.ofNullable(exchange.flow)
				.filter(ActiveFlow::sameBrowser)
				.map(ActiveFlow::state)
				.or(() -> FlowFailureHandler.concernsFlow(ex) ? exchange.selector.referenced() : Optional.empty());
			reply = this.failures.reply(ex, exchange.name, own.orElse(null), exchange.jar, exchange.request);
		}
		finally {
			exchange.submitGuard.end(reply);
		}
		if (!Requests.isPost(exchange.request) && (!exchange.submitGuard.hadEffect() || exchange.isCallback())) {
			return reply;
		}
		FlowState continuing = (reply instanceof Reply.View view && view.model().get("flow") instanceof String id)
				? exchange.jar.current(id).orElse(null) : null;
		return this.pages.behindRedirect(reply, this.site.route(exchange.route), continuing, exchange.request);
	}

	private static Reply decide(Exchange exchange, boolean mayRestart, Function<Exchange, Reply> step) {
		// A callback is protected against CSRF by its state parameter instead.
		if (!exchange.isCallback()) {
			exchange.refuseForeignPost();
		}
		Optional<Reply> earlier = mayRestart
				? exchange.selector.duplicateScope(exchange.isCallback(), exchange.routeRequest.foreign())
					.flatMap(exchange.submitGuard::findPreviousReply)
				: Optional.empty();
		try {
			return earlier.orElseGet(() -> step.apply(exchange));
		}
		catch (SignInException ex) {
			exchange.submitGuard.restartIfDuplicate();
			throw ex;
		}
	}

	/** One attempt to handle a request. */
	final class Exchange {

		final RouteRequest routeRequest;

		final HttpServletRequest request;

		final FlowCookies.Jar jar;

		final FlowSelector selector;

		final DuplicateSubmitGuard submitGuard;

		private final String name;

		private final String route;

		private @Nullable ActiveFlow flow;

		private Exchange(String name, String route, RouteRequest routeRequest) {
			this.name = name;
			this.route = route;
			this.routeRequest = routeRequest;
			this.request = routeRequest.request();
			this.jar = FlowEngine.this.cookies.open(this.request, routeRequest.response());
			this.selector = new FlowSelector(this.jar, this.request, name);
			this.submitGuard = new DuplicateSubmitGuard(FlowEngine.this.idempotency, routeRequest, this.jar);
		}

		private boolean isCallback() {
			return this.route.equals("/" + this.name + "/callback");
		}

		ActiveFlow activate(FlowState state, boolean sameBrowser) {
			this.submitGuard.recordFlow(state, sameBrowser);
			this.flow = new ActiveFlow(state, this.routeRequest, sameBrowser, this.submitGuard,
					FlowEngine.this.services);
			return this.flow;
		}

		Reply keepOrEnd(SignInStepChain.Progress progress, ActiveFlow active) {
			if (progress.ended()) {
				this.jar.remove(active.state());
			}
			else if (active.isToBeSaved()) {
				this.jar.save(active.state());
			}
			return progress.reply();
		}

		/**
		 * Publishes the failure event for a page that shows an error and lets the user
		 * try again.
		 */
		void publishFailure(Outcome outcome, String provider) {
			if (outcome instanceof Reply.View view && view.model().get("error") instanceof String code) {
				this.submitGuard.restartIfDuplicate();
				FlowEngine.this.failures.publishFailure(provider, code, (this.flow != null) ? this.flow.state() : null,
						this.request);
			}
		}

		void refuseForeignPost() {
			if (this.routeRequest.foreign() && Requests.isPost(this.request)) {
				throw new SignInException(ErrorCodes.CROSS_SITE,
						"CSRF protection rejected a form that was posted from an origin that is not in auth.allowed-origins");
			}
		}

	}

}
