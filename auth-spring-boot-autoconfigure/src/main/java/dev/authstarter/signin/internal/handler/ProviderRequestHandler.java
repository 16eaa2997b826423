package dev.authstarter.signin.internal.handler;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;

import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.AutofillProvider;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.FailureReference;
import dev.authstarter.signin.internal.ProviderCall;
import dev.authstarter.signin.internal.ProviderHandOff;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.completion.SignInCompletion;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.PendingActions;
import dev.authstarter.signin.internal.flow.ProviderRouter;
import dev.authstarter.signin.internal.flow.Reauthentication;

import org.springframework.util.Assert;

/**
 * Selects the flow of a request to a provider, calls the provider, and acts on its
 * outcome.
 */
public final class ProviderRequestHandler {

	/** Put into a flow by a provider that may answer in the callback URL's fragment. */
	public static final String ANSWER_IN_FRAGMENT = "#answer";

	/** Put into a flow by a provider that adds a meaningless fragment to the callback. */
	public static final String STRAY_FRAGMENT = "#stray";

	/** Marks a flow that began in place of an unsolicited callback. */
	private static final String RESTARTED = "#restarted";

	private static final int MAX_HAND_OFFS = 5;

	private final FlowEngine engine;

	private final ProviderRegistry providers;

	private final SignInCompletion completion;

	private final RedirectTargets redirects;

	private final LinkingReauthentication linking;

	private final List<ProviderRouter> routers;

	public ProviderRequestHandler(FlowEngine engine, ProviderRegistry providers, SignInCompletion completion,
			RedirectTargets redirects, LinkingRule linking, List<ProviderRouter> routers) {
		this.routers = routers;
		this.linking = new LinkingReauthentication(linking, redirects, engine.site);
		this.engine = engine;
		this.providers = providers;
		this.completion = completion;
		this.redirects = redirects;
	}

	/** Serves {@code authorize} or one of a provider's further steps. */
	public Reply step(Provider provider, String step, RouteRequest routeRequest) {
		return this.engine.serve(provider.name(), "/" + provider.name() + "/" + step, routeRequest,
				(exchange) -> step(provider, step, exchange));
	}

	private Reply step(Provider provider, String step, FlowEngine.Exchange exchange) {
		Optional<VerifiedSession<?>> session = exchange.selector.session();
		boolean autofill = provider instanceof AutofillProvider;
		Optional<FlowState> existing = autofill ? exchange.selector.forAutofill()
				: exchange.selector.forStep(step, session.isPresent());
		boolean links = !autofill && existing.isEmpty() && session.isPresent() && Requests.isPost(exchange.request);
		if (existing.filter(PendingActions::isPending).isPresent()) {
			FlowState pending = existing.get();
			links = session.filter((current) -> this.linking.resumes(pending, current, provider)).isPresent();
			if (!links) {
				return this.linking.abandon(pending, exchange);
			}
		}
		else if (links && !this.linking.isPermitted(session.orElseThrow())) {
			// The form may be the requested re-authentication, posted from an
			// application's page.
			existing = exchange.selector.forStep(step, false).filter((waiting) -> awaitsSignInWith(provider, waiting));
			if (existing.isEmpty() && this.completion.canLink()) {
				return this.linking.postpone(session.orElseThrow(), provider, step, exchange);
			}
			links = false;
		}
		Optional<String> stepUrl = existing.flatMap((state) -> state.stepUrl(this.engine.site));
		if (stepUrl.isPresent()) {
			return new Reply.Redirect(stepUrl.get());
		}
		ActiveFlow flow = enter(provider, existing, session.map(VerifiedSession::id),
				links && this.completion.canLink(), exchange);
		Outcome outcome = this.routers.stream()
			.flatMap((router) -> router.route(provider, flow).stream())
			.findFirst()
			.orElseGet(() -> call(provider, flow,
					step.equals("authorize") ? Provider::authorize : (called, active) -> called.step(step, active)));
		return act(outcome, provider, step, flow, exchange);
	}

	/** A duplicate submit of the linking form must not count as the re-authentication. */
	private static boolean awaitsSignInWith(Provider provider, FlowState waiting) {
		Reauthentication expected = waiting.reauthentication();
		return (expected != null) ? expected.providers().contains(provider.name())
				: waiting.request().parameters().containsKey("prompt");
	}

	private ActiveFlow enter(Provider provider, Optional<FlowState> existing, Optional<String> session, boolean links,
			FlowEngine.Exchange exchange) {
		FlowState found = existing.orElseGet(() -> FlowState.create(null));
		FlowState state = Requests.isPost(exchange.request) ? found.choosing(provider.name())
				: found.returningTo(provider.name());
		if (state.client() == null && !state.linking()) {
			state = state.startedBy(session.orElse(state.sessionId()), links);
		}
		ActiveFlow flow = exchange.activate(
				state.with(state.request().withTarget(this.redirects.requested(exchange.request), exchange.request)),
				true);
		boolean autofill = provider instanceof AutofillProvider;
		if (!autofill) {
			existing.ifPresent(exchange.jar::refuseExpired);
		}
		flow.collectParameters((provider instanceof ConfiguredProvider builtIn) ? builtIn.fields() : Set.of());
		return flow;
	}

	public Reply callback(Provider provider, RouteRequest routeRequest) {
		return this.engine.serve(provider.name(), "/" + provider.name() + "/callback", routeRequest, (exchange) -> {
			Optional<FlowState> saved = provider.savedFlow(exchange.request)
				.map((text) -> restore(text, provider, exchange));
			FlowState state = saved.or(exchange.selector::matchingCallback)
				.or(() -> routeRequest.foreign() ? Optional.empty() : exchange.selector.withoutState())
				.orElse(null);
			if (state == null) {
				return repost(provider, exchange).or(() -> restart(provider, exchange))
					.orElseThrow(exchange.selector::noMatch);
			}
			ActiveFlow flow = exchange.activate(state.with(state.providerState().expecting(null, null)),
					exchange.jar.named(state.id()).isPresent());
			if (saved.isEmpty()) {
				exchange.jar.refuseExpired(state);
			}
			if (saved.isEmpty() && state.providerState().awaitsCallback()
					&& exchange.request.getParameter("error") == null) {
				// The provider's code can be exchanged only once.
				exchange.submitGuard.reserve();
			}
			return act(call(provider, flow, Provider::callback), provider, "callback", flow, exchange);
		});
	}

	private FlowState restore(String saved, Provider provider, FlowEngine.Exchange exchange) {
		exchange.refuseForeignPost();
		return this.engine.sealer.open(ActiveFlow.SAVED, saved, FlowState.class)
			.filter((state) -> provider.name().equals(state.provider()))
			.orElseThrow(() -> new SignInException(ErrorCodes.INVALID_LINK,
					"The saved sign-in flow is invalid, or belongs to another provider"));
	}

	/**
	 * A page that posts the callback again from this site. It is needed for a cross-site
	 * POST over plain HTTP, where the flow's cookie is Lax, and for a response in the URL
	 * fragment.
	 */
	private Optional<Reply> repost(Provider provider, FlowEngine.Exchange exchange) {
		Map<String, String> fields = Requests.fields(exchange.request);
		boolean post = Requests.isPost(exchange.request);
		boolean fragment = !post && fields.isEmpty()
				&& exchange.jar
					.newest((flow) -> provider.name().equals(flow.provider())
							&& flow.providerState().values().containsKey(ANSWER_IN_FRAGMENT))
					.isPresent();
		if (!(fragment || (post && !this.engine.site.origin().secure()))
				|| fields.put(FlowParameters.REPOSTED, "true") != null) {
			return Optional.empty();
		}
		return Optional.of(Reply.page("repost")
			.with("action", this.engine.site.route("/" + provider.name() + "/callback"))
			.with("fields", fields)
			.with("fragment", fragment));
	}

	/**
	 * Accepting an unsolicited callback would allow login CSRF. A second one in a row
	 * fails, since the identity provider would otherwise be asked forever.
	 */
	private Optional<Reply> restart(Provider provider, FlowEngine.Exchange exchange) {
		if (!(provider instanceof ConfiguredProvider builtIn && builtIn.isUnsolicited(exchange.request))) {
			return Optional.empty();
		}
		Optional<FlowState> earlier = exchange.jar.newest((flow) -> provider.name().equals(flow.provider())
				&& flow.providerState().values().containsKey(RESTARTED) && !exchange.jar.isExpired(flow));
		if (earlier.isPresent()) {
			exchange.jar.remove(earlier.get());
			throw new SignInException(ErrorCodes.INVALID_REQUEST,
					"The identity provider answered a request with an unsolicited response. Its sign-in URL must accept requests from a service provider");
		}
		FlowState state = FlowState.create(null).choosing(provider.name());
		Optional<String> target = Requests.field(exchange.request, FlowState.RELAY_STATE)
			.flatMap(this.redirects::resolve);
		exchange.jar.save(state.with(state.providerState().with(RESTARTED, "true"))
			.with(state.request().withTarget(target, exchange.request)));
		return Optional.of(new Reply.Redirect(
				Urls.withQuery(this.engine.site.route("/" + provider.name() + "/authorize"), "flow", state.id())));
	}

	private static Outcome call(Provider provider, ActiveFlow flow, BiFunction<Provider, ActiveFlow, Outcome> method) {
		return new ProviderCall(provider, flow.request()).run(() -> method.apply(provider, flow));
	}

	private Reply act(Outcome first, Provider firstProvider, String step, ActiveFlow flow,
			FlowEngine.Exchange exchange) {
		Outcome outcome = first;
		Provider provider = firstProvider;
		int handOffs = 0;
		while (outcome instanceof ProviderHandOff handOff) {
			Assert.state(++handOffs <= MAX_HAND_OFFS,
					"The sign-in flow was handed off between providers too many times. Check the providers for a loop");
			provider = this.providers.require(handOff.provider());
			FailureReference.enableFor(provider, flow.request());
			flow.change((state) -> state.with(state.providerState().after(handOff)));
			outcome = call(provider, flow, Provider::authorize);
		}
		if (outcome instanceof AuthenticationResult authentication) {
			exchange.submitGuard.finish();
			boolean stray = flow.get(STRAY_FRAGMENT).isPresent();
			Reply reply = exchange.keepOrEnd(this.completion.complete(authentication, provider, flow), flow);
			// A browser carries a fragment across a redirect that has none.
			return (stray && reply instanceof Reply.Redirect redirect && !redirect.url().contains("#"))
					? new Reply.Redirect(redirect.url() + "#") : reply;
		}
		Assert.state(outcome instanceof Reply, "A provider cannot return Outcome.proceed(), which is for a SignInStep");
		exchange.publishFailure(outcome, provider.name());
		if (flow.isToBeSaved()) {
			exchange.jar.save(flow.state());
		}
		return (outcome instanceof Reply.View view) ? page(view, provider, (handOffs > 0) ? "authorize" : step, flow)
				: (Reply) outcome;
	}

	private Reply page(Reply.View view, Provider provider, String step, ActiveFlow flow) {
		FlowState state = flow.state();
		Reply.View page = state.request()
			.withFragmentCapture(view, flow.request())
			.withDefault("provider", provider.name())
			.withDefault("flow", flow.id())
			.withDefault("purpose", state.purpose())
			.withDefault("action", flow.url(step))
			.withDefault("providerUrl", this.engine.site.route("/" + provider.name()));
		if (flow.sameBrowser() && state.reauthentication() != null) {
			page = page.with("cancelUrl", Reauthentication.url(this.engine.site, state, Reauthentication.CANCEL));
		}
		if (!flow.sameBrowser() || state.linking() || state.providerState().routed()) {
			return page;
		}
		Reply.View open = page.with("mayChoose", true);
		return (this.providers.visible().size() > 1)
				? open.with("chooserUrl", Urls.withQuery(this.engine.site.signInUrl(), "flow", flow.id())) : open;
	}

}
