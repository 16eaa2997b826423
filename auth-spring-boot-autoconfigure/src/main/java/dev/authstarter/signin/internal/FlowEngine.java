package dev.authstarter.signin.internal;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInException;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.util.Assert;

/**
 * Runs one request of a flow: finds the flow, asks its provider, and acts on the outcome.
 */
public final class FlowEngine {

	/** Marks a callback that our own page has posted again. */
	public static final String REPOSTED = "auth_reposted";

	/** Put into a flow by a provider that may answer in the callback URL's fragment. */
	public static final String ANSWER_IN_FRAGMENT = "#answer";

	/** Put into a flow by a provider that adds a meaningless fragment to the callback. */
	public static final String STRAY_FRAGMENT = "#stray";

	private static final int MAX_TRANSFERS = 5;

	private final FlowCookies cookies;

	private final Providers providers;

	private final SignInCompletion completion;

	private final FlowFailures failures;

	private final RedirectTargets redirects;

	private final Site site;

	private final Sealer sealer;

	public FlowEngine(FlowCookies cookies, Providers providers, SignInCompletion completion, FlowFailures failures,
			RedirectTargets redirects, Site site, Sealer sealer) {
		this.cookies = cookies;
		this.providers = providers;
		this.completion = completion;
		this.failures = failures;
		this.redirects = redirects;
		this.site = site;
		this.sealer = sealer;
	}

	/** Serves {@code authorize} or one of a provider's further steps. */
	public Reply step(Provider provider, String step, Visit visit) {
		HttpServletRequest request = visit.request();
		FlowCookies.Jar jar = this.cookies.open(request, visit.response());
		FlowState state = null;
		try {
			refuseForeignPost(visit);
			Optional<String> session = RequestSession.of(request)
				.filter((found) -> !found.bearer())
				.flatMap(RequestSession::decided)
				.map(VerifiedSession::id);
			Optional<FlowState> existing = new FlowSelector(jar, request, provider.name()).forStep(step,
					session.isPresent());
			state = existing.orElseGet(FlowState::create);
			existing.ifPresent((found) -> refuseExpired(jar, found));
			state.choose(provider.name());
			if (state.client == null && !state.linking) {
				state.sessionId = session.orElse(state.sessionId);
				state.linking = existing.isEmpty() && session.isPresent() && Requests.isPost(request);
			}
			gather(state, request);
			ActiveFlow flow = new ActiveFlow(state, visit, true, this.site, this.sealer);
			return act(step.equals("authorize") ? provider.authorize(flow) : provider.step(step, flow), provider, step,
					flow, jar);
		}
		catch (RuntimeException ex) {
			return this.failures.reply(ex, provider.name(), state, jar);
		}
	}

	private void gather(FlowState state, HttpServletRequest request) {
		Requests.field(request, RedirectTargets.PARAMETER)
			.filter((target) -> this.redirects.resolve(target).isPresent())
			.ifPresent((target) -> state.redirectTo = target);
		FlowParameters.add(state, FlowParameters.extra(request));
	}

	public Reply callback(Provider provider, Visit visit) {
		FlowCookies.Jar jar = this.cookies.open(visit.request(), visit.response());
		FlowState own = null;
		try {
			Optional<FlowState> saved = provider.savedFlow(visit.request())
				.map((text) -> restore(text, provider, visit));
			FlowSelector selector = new FlowSelector(jar, visit.request(), provider.name());
			Optional<FlowState> found = saved.or(selector::answered)
				.or(() -> visit.foreign() ? Optional.empty() : selector.unguarded());
			if (found.isEmpty()) {
				return repost(provider, visit, jar).orElseThrow(selector::noMatch);
			}
			FlowState state = found.get();
			own = jar.named(state.id).isPresent() ? state : null;
			if (saved.isEmpty()) {
				refuseExpired(jar, state);
			}
			state.expectedName = null;
			state.expectedValue = null;
			ActiveFlow flow = new ActiveFlow(state, visit, own != null, this.site, this.sealer);
			return act(provider.callback(flow), provider, "callback", flow, jar);
		}
		catch (RuntimeException ex) {
			return this.failures.reply(ex, provider.name(), own, jar);
		}
	}

	private FlowState restore(String saved, Provider provider, Visit visit) {
		refuseForeignPost(visit);
		return this.sealer.open(ActiveFlow.SAVED, saved, FlowState.class)
			.filter((state) -> provider.name().equals(state.provider))
			.orElseThrow(() -> new SignInException("invalid_link", "The saved flow is not one of this provider's"));
	}

	/**
	 * Our own page passes on a form that came without its cookie, which is Lax on plain
	 * http, and a fragment, which only the browser sees.
	 */
	private Optional<Reply> repost(Provider provider, Visit visit, FlowCookies.Jar jar) {
		Map<String, String> fields = Requests.fields(visit.request());
		boolean post = Requests.isPost(visit.request());
		boolean fragment = !post && fields.isEmpty()
				&& jar.newest(
						(flow) -> provider.name().equals(flow.provider) && flow.values.containsKey(ANSWER_IN_FRAGMENT))
					.isPresent();
		if (!(fragment || (post && !this.site.origin().secure())) || fields.put(REPOSTED, "true") != null) {
			return Optional.empty();
		}
		return Optional.of(Reply.page("repost")
			.with("action", this.site.route("/" + provider.name() + "/callback"))
			.with("fields", fields)
			.with("fragment", fragment));
	}

	private Reply act(Outcome first, Provider firstProvider, String step, ActiveFlow flow, FlowCookies.Jar jar) {
		Outcome outcome = first;
		Provider provider = firstProvider;
		int transfers = 0;
		while (outcome instanceof Transfer transfer) {
			Assert.state(++transfers <= MAX_TRANSFERS, "Providers hand this flow round in a circle");
			provider = this.providers.require(transfer.provider());
			flow.state().transfer(transfer);
			outcome = provider.authorize(flow);
		}
		if (outcome instanceof Finish finish) {
			Reply reply = this.completion.complete(finish, provider, flow);
			jar.remove(flow.state());
			return flow.get(STRAY_FRAGMENT).isPresent() ? withOwnFragment(reply) : reply;
		}
		// Given the cookie, another browser would count as the one that asked.
		if (flow.sameBrowser()) {
			jar.save(flow.state());
		}
		return (outcome instanceof Reply.View view) ? page(view, provider, (transfers > 0) ? "authorize" : step, flow)
				: (Reply) outcome;
	}

	/**
	 * A browser carries a fragment across a redirect that has none (RFC 9110 §10.2.2).
	 */
	private static Reply withOwnFragment(Reply reply) {
		return (reply instanceof Reply.Redirect redirect && !redirect.url().contains("#"))
				? new Reply.Redirect(redirect.url() + "#") : reply;
	}

	private Reply page(Reply.View view, Provider provider, String step, ActiveFlow flow) {
		if (view.model().get("error") instanceof String code) {
			this.failures.announce(provider.name(), code);
		}
		Reply.View page = view.withDefault("provider", provider.name())
			.withDefault("flow", flow.id())
			.withDefault("action", flow.url(step))
			.withDefault("providerUrl", this.site.route("/" + provider.name()));
		boolean hasChoice = this.providers.visible().size() > 1 && flow.sameBrowser() && !flow.state().linking
				&& !flow.state().routed;
		return hasChoice ? page.with("chooserUrl", Urls.withQuery(this.site.signInUrl(), "flow", flow.id())) : page;
	}

	private static void refuseForeignPost(Visit visit) {
		if (visit.foreign() && Requests.isPost(visit.request())) {
			throw new SignInException(ErrorCodes.CROSS_SITE,
					"The form was posted from an origin that is not in auth.allowed-origins");
		}
	}

	static void refuseExpired(FlowCookies.Jar jar, FlowState state) {
		if (jar.isExpired(state)) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED, "The flow has expired");
		}
	}

}
