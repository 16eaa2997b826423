package dev.authstarter.signin.internal.handler;

import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.Origin;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ExternalLoginProvider;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.completion.SignInCompletion;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.FlowState;

/**
 * Runs the flow of an identity that the application has verified, outside the auth
 * routes.
 */
public final class ExternalLoginHandler {

	private final FlowEngine engine;

	private final ProviderRegistry providers;

	private final SignInCompletion completion;

	private final FlowFailureHandler failures;

	private final RedirectTargets redirects;

	public ExternalLoginHandler(FlowEngine engine, ProviderRegistry providers, SignInCompletion completion,
			FlowFailureHandler failures, RedirectTargets redirects) {
		this.engine = engine;
		this.providers = providers;
		this.completion = completion;
		this.failures = failures;
		this.redirects = redirects;
	}

	/** Every failure becomes an error page or an OAuth error. */
	public Reply complete(Login login, RouteRequest routeRequest) {
		FlowEngine.Exchange exchange = this.engine.open(routeRequest);
		FlowState state = null;
		try {
			// Before a flow is selected, so that another site cannot cancel one.
			if (!login.allowsCrossSitePost() && routeRequest.foreign() && Requests.isUnsafe(exchange.request)) {
				throw new SignInException(ErrorCodes.CROSS_SITE, "CSRF protection rejected a login that was posted "
						+ "from an origin that is not in auth.allowed-origins");
			}
			if (!this.engine.site.configured() && !Origin.isLoopback(exchange.request.getServerName())) {
				return Reply.error(ErrorCodes.BASE_URL_UNSET);
			}
			Optional<FlowState> waiting = exchange.selector.forExternalLogin(this.engine.site, routeRequest.foreign(),
					(name) -> name.equals(login.provider()) || isExternal(name));
			state = prepare(waiting.orElseGet(() -> FlowState.create(null)), login, exchange);
			ActiveFlow flow = exchange.activate(state, true);
			waiting.ifPresent(exchange.jar::refuseExpired);
			Verified verified = login.verification().get();
			return exchange.keepOrEnd(this.completion.complete(verified.result(), verified.provider(), flow), flow);
		}
		catch (RuntimeException ex) {
			return this.failures.reply(ex, login.provider(), state, exchange.jar, exchange.request);
		}
	}

	private boolean isExternal(String name) {
		return this.providers.findBean(name).filter(ExternalLoginProvider.class::isInstance).isPresent();
	}

	/** The request's fields do not become parameters, since they hold its credentials. */
	private FlowState prepare(FlowState flow, Login login, FlowEngine.Exchange exchange) {
		FlowState state = flow.choosing(login.provider());
		if (state.client() != null) {
			return state;
		}
		Optional<String> target = this.redirects.requested(exchange.request)
			.or(() -> Optional.ofNullable(flow.request().redirectTo()))
			.or(() -> login.savedTarget().filter((saved) -> this.redirects.resolve(saved).isPresent()));
		return state.startedBy(exchange.selector.session().map(VerifiedSession::id).orElse(state.sessionId()), false)
			.with(state.request().withTarget(target, exchange.request));
	}

	/**
	 * A login that the application reports.
	 *
	 * @param allowsCrossSitePost whether its protocol posts from another site
	 * @param savedTarget where to go if neither the request nor the flow has a target
	 * @param verification called once the flow is known, so that an OAuth client hears of
	 * its failure
	 */
	public record Login(String provider, boolean allowsCrossSitePost, Optional<String> savedTarget,
			Supplier<Verified> verification) {
	}

	/** Who has authenticated, and with which provider. */
	public record Verified(Provider provider, AuthenticationResult result) {
	}

}
