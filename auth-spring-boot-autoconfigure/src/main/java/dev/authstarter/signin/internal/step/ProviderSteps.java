package dev.authstarter.signin.internal.step;

import java.util.Map;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Finish;
import dev.authstarter.signin.internal.Providers;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Standby;
import dev.authstarter.signin.internal.Transfer;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.signin.internal.completion.SignInCompletion;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.PendingActions;
import dev.authstarter.signin.internal.flow.Reauthentication;

import org.springframework.util.Assert;

/**
 * Finds the flow that a request to a provider means, asks the provider, and acts on the
 * outcome.
 */
public final class ProviderSteps {

	/** Put into a flow by a provider that may answer in the callback URL's fragment. */
	public static final String ANSWER_IN_FRAGMENT = "#answer";

	/** Put into a flow by a provider that adds a meaningless fragment to the callback. */
	public static final String STRAY_FRAGMENT = "#stray";

	private static final int MAX_TRANSFERS = 5;

	private final FlowEngine engine;

	private final Providers providers;

	private final SignInCompletion completion;

	private final RedirectTargets redirects;

	private final LinkingReauthentication linking;

	public ProviderSteps(FlowEngine engine, Providers providers, SignInCompletion completion, RedirectTargets redirects,
			LinkingRule linking) {
		this.linking = new LinkingReauthentication(linking, redirects, engine.site);
		this.engine = engine;
		this.providers = providers;
		this.completion = completion;
		this.redirects = redirects;
	}

	/** Serves {@code authorize} or one of a provider's further steps. */
	public Reply step(Provider provider, String step, Visit visit) {
		return this.engine.serve(provider.name(), "/" + provider.name() + "/" + step, visit,
				(run) -> step(provider, step, run));
	}

	private Reply step(Provider provider, String step, FlowEngine.Run run) {
		Optional<VerifiedSession<?>> session = run.selector.session();
		boolean standby = provider instanceof Standby;
		Optional<FlowState> existing = standby ? run.selector.forStandby()
				: run.selector.forStep(step, session.isPresent());
		boolean links = !standby && existing.isEmpty() && session.isPresent() && Requests.isPost(run.request);
		if (existing.filter(PendingActions::isPending).isPresent()) {
			FlowState pending = existing.get();
			links = session.filter((current) -> this.linking.resumes(pending, current, provider)).isPresent();
			if (!links) {
				return this.linking.abandon(pending, run);
			}
		}
		else if (links && !this.linking.isPermitted(session.orElseThrow())) {
			// The form may be the very re-authentication that was asked for, on a page of
			// the application's.
			existing = run.selector.forStep(step, false).filter((waiting) -> awaitsSignInWith(provider, waiting));
			if (existing.isEmpty() && this.completion.canLink()) {
				return this.linking.postpone(session.orElseThrow(), provider, step, run);
			}
			links = false;
		}
		Optional<String> gate = existing.flatMap((state) -> state.gateUrl(this.engine.site));
		if (gate.isPresent()) {
			return new Reply.Redirect(gate.get());
		}
		ActiveFlow flow = enter(provider, existing, session.map(VerifiedSession::id),
				links && this.completion.canLink(), run);
		return act(step.equals("authorize") ? provider.authorize(flow) : provider.step(step, flow), provider, step,
				flow, run);
	}

	/** A second press on the button that adds a method is no answer to the question. */
	private static boolean awaitsSignInWith(Provider provider, FlowState waiting) {
		Reauthentication expected = waiting.reauthentication();
		return (expected != null) ? expected.providers().contains(provider.name())
				: waiting.errand().parameters().containsKey("prompt");
	}

	private ActiveFlow enter(Provider provider, Optional<FlowState> existing, Optional<String> session, boolean links,
			FlowEngine.Run run) {
		FlowState state = existing.orElseGet(() -> FlowState.create(null)).choosing(provider.name());
		if (state.client() == null && !state.linking()) {
			state = state.startedBy(session.orElse(state.sessionId()), links);
		}
		ActiveFlow flow = run
			.activate(state.with(state.errand().endingAt(this.redirects.askedFor(run.request), run.request)), true);
		boolean standby = provider instanceof Standby;
		existing.filter((any) -> !standby).ifPresent(run.jar::refuseExpired);
		flow.gather(standby ? Set.of("credential") : Set.of());
		return flow;
	}

	public Reply callback(Provider provider, Visit visit) {
		return this.engine.serve(provider.name(), "/" + provider.name() + "/callback", visit, (run) -> {
			Optional<FlowState> saved = provider.savedFlow(run.request).map((text) -> restore(text, provider, run));
			FlowState state = saved.or(run.selector::answered)
				.or(() -> visit.foreign() ? Optional.empty() : run.selector.unguarded())
				.orElse(null);
			if (state == null) {
				return repost(provider, run).orElseThrow(run.selector::noMatch);
			}
			ActiveFlow flow = run.activate(state.with(state.turn().expecting(null, null)),
					run.jar.named(state.id()).isPresent());
			if (saved.isEmpty()) {
				run.jar.refuseExpired(state);
			}
			if (saved.isEmpty() && state.turn().awaitsCallback() && run.request.getParameter("error") == null) {
				// The provider's code can be exchanged only once.
				run.press.reserve();
			}
			return act(provider.callback(flow), provider, "callback", flow, run);
		});
	}

	private FlowState restore(String saved, Provider provider, FlowEngine.Run run) {
		run.refuseForeignPost();
		return this.engine.sealer.open(ActiveFlow.SAVED, saved, FlowState.class)
			.filter((state) -> provider.name().equals(state.provider()))
			.orElseThrow(
					() -> new SignInException(ErrorCodes.INVALID_LINK, "The saved flow is not one of this provider's"));
	}

	/**
	 * Our own page passes on a form that came without its cookie, which is Lax on plain
	 * http, and a fragment, which only the browser sees.
	 */
	private Optional<Reply> repost(Provider provider, FlowEngine.Run run) {
		Map<String, String> fields = Requests.fields(run.request);
		boolean post = Requests.isPost(run.request);
		boolean fragment = !post && fields.isEmpty()
				&& run.jar
					.newest((flow) -> provider.name().equals(flow.provider())
							&& flow.turn().values().containsKey(ANSWER_IN_FRAGMENT))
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

	private Reply act(Outcome first, Provider firstProvider, String step, ActiveFlow flow, FlowEngine.Run run) {
		Outcome outcome = first;
		Provider provider = firstProvider;
		int transfers = 0;
		while (outcome instanceof Transfer transfer) {
			Assert.state(++transfers <= MAX_TRANSFERS, "Providers hand this flow round in a circle");
			provider = this.providers.require(transfer.provider());
			flow.change((state) -> state.with(state.turn().after(transfer)));
			outcome = provider.authorize(flow);
		}
		if (outcome instanceof Finish finish) {
			run.press.finish();
			boolean stray = flow.get(STRAY_FRAGMENT).isPresent();
			Reply reply = run.keepOrEnd(this.completion.complete(finish, provider, flow), flow);
			// A browser carries a fragment across a redirect that has none.
			return (stray && reply instanceof Reply.Redirect redirect && !redirect.url().contains("#"))
					? new Reply.Redirect(redirect.url() + "#") : reply;
		}
		run.announce(outcome, provider.name());
		if (flow.isToBeSaved()) {
			run.jar.save(flow.state());
		}
		return (outcome instanceof Reply.View view) ? page(view, provider, (transfers > 0) ? "authorize" : step, flow)
				: (Reply) outcome;
	}

	private Reply page(Reply.View view, Provider provider, String step, ActiveFlow flow) {
		FlowState state = flow.state();
		Reply.View page = state.errand()
			.askingForFragment(view, flow.request())
			.withDefault("provider", provider.name())
			.withDefault("flow", flow.id())
			.withDefault("purpose", state.purpose())
			.withDefault("action", flow.url(step))
			.withDefault("providerUrl", this.engine.site.route("/" + provider.name()));
		if (flow.sameBrowser() && state.reauthentication() != null) {
			page = page.with("cancelUrl", Reauthentication.url(this.engine.site, state, Reauthentication.CANCEL));
		}
		if (!flow.sameBrowser() || state.linking() || state.turn().routed()) {
			return page;
		}
		Reply.View open = page.with("mayChoose", true);
		return (this.providers.visible().size() > 1)
				? open.with("chooserUrl", Urls.withQuery(this.engine.site.signInUrl(), "flow", flow.id())) : open;
	}

}
