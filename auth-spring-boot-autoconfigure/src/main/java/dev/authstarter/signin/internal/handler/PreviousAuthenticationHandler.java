package dev.authstarter.signin.internal.handler;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

import dev.authstarter.internal.LogText;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ProviderRequiredException;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.completion.PageRequiredException;
import dev.authstarter.signin.internal.completion.PreviousAuthentication;
import dev.authstarter.signin.internal.completion.SignInCompletion;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Runs the flows that single sign-on completes without a provider. */
public final class PreviousAuthenticationHandler {

	private static final Log logger = LogFactory.getLog(PreviousAuthenticationHandler.class);

	private final FlowEngine engine;

	private final SignInCompletion completion;

	private final FlowFailureHandler failures;

	private final RedirectTargets redirects;

	public PreviousAuthenticationHandler(FlowEngine engine, SignInCompletion completion, FlowFailureHandler failures,
			RedirectTargets redirects) {
		this.engine = engine;
		this.completion = completion;
		this.failures = failures;
		this.redirects = redirects;
	}

	/**
	 * Answers a validated authorization request. Empty if the user must sign in after
	 * all.
	 * @param silent whether to throw {@link PageRequiredException} in place of any page
	 */
	public Optional<Reply> forClient(PreviousAuthentication previous, boolean silent, RouteRequest routeRequest,
			Map<String, String> clientRequest, Map<String, String> parameters) {
		FlowEngine.Exchange exchange = this.engine.open(routeRequest);
		FlowState state = FlowState.create(clientRequest);
		try {
			return complete(previous, silent, with(state, parameters), exchange);
		}
		catch (PageRequiredException | StoreUnavailableException ex) {
			throw ex;
		}
		catch (RuntimeException ex) {
			if (silent && ex instanceof ProviderRequiredException) {
				return Optional.empty();
			}
			return Optional.of(this.failures.reply(ex, previous.provider(), state, exchange.jar, exchange.request));
		}
	}

	/**
	 * Signs in to the application itself. A refused user gets the chooser, since they may
	 * have another account.
	 */
	public Optional<Reply> forApplication(PreviousAuthentication previous, RouteRequest routeRequest) {
		FlowEngine.Exchange exchange = this.engine.open(routeRequest);
		Optional<String> target = this.redirects.requested(exchange.request);
		if (SignInStepHandler.interceptedIn(exchange.jar, target, this.engine.site).isPresent()) {
			return Optional.empty();
		}
		FlowState state = FlowState.create(null);
		try {
			return complete(previous, false, with(state.with(state.request().withTarget(target, exchange.request)),
					FlowParameters.extra(exchange.request)), exchange);
		}
		catch (SignInException ex) {
			logger.info(
					"An earlier sign-in could not be reused to create a session (%s)".formatted(LogText.of(ex.code())));
			return Optional.empty();
		}
	}

	/**
	 * Begins a client's flow that waits for the user to confirm the account, and returns
	 * its id.
	 */
	public String await(RouteRequest routeRequest, Map<String, String> clientRequest, Map<String, String> parameters) {
		FlowState state = with(FlowState.create(clientRequest), parameters);
		state.chooseLanguage(routeRequest.request());
		this.engine.open(routeRequest).jar.save(state);
		return state.id();
	}

	/**
	 * Handles the confirmation form, with {@code action=allow} or {@code deny}.
	 * @param offered finds the authentication that the client's request may still use
	 */
	public Reply resume(String route, RouteRequest routeRequest,
			Function<Map<String, String>, Optional<PreviousAuthentication>> offered) {
		return this.engine.serve(route.substring(1), route, routeRequest, (exchange) -> {
			FlowState state = Requests.field(exchange.request, "flow")
				.flatMap(exchange.jar::named)
				.orElseThrow(FlowSelector::missing);
			Reply chooser = new Reply.Redirect(Urls.withQuery(this.engine.site.signInUrl(), "flow", state.id()));
			if (!Requests.isPost(exchange.request) || state.stepUrl(this.engine.site).isPresent()) {
				return chooser;
			}
			ActiveFlow flow = exchange.activate(state, true);
			exchange.jar.refuseExpired(state);
			Optional<PreviousAuthentication> previous = Optional.ofNullable(state.client()).flatMap(offered);
			if (!flow.field("action").orElse("allow").equals("allow")) {
				throw new SignInException(ErrorCodes.ACCESS_DENIED, "The user cancelled the sign-in");
			}
			previous.ifPresent((any) -> exchange.submitGuard.finish());
			return previous.flatMap((found) -> complete(found, false, state.choosing(null), exchange)).orElse(chooser);
		});
	}

	private Optional<Reply> complete(PreviousAuthentication previous, boolean silent, FlowState state,
			FlowEngine.Exchange exchange) {
		ActiveFlow flow = exchange.activate(state, true);
		return this.completion.completeFromPrevious(previous, silent, flow)
			.map((progress) -> exchange.keepOrEnd(progress, flow));
	}

	private static FlowState with(FlowState state, Map<String, String> parameters) {
		return state.with(state.request().with(FlowParameters.merged(state, parameters)));
	}

}
