package dev.authstarter.signin.internal.handler;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.DefaultProviderSelector;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.Reauthentication;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.beans.factory.ObjectProvider;

/** The page on which the user chooses a provider. */
public final class ProviderChooser {

	private final FlowCookies cookies;

	private final ProviderRegistry providers;

	private final FlowFailureHandler failures;

	private final RedirectTargets redirects;

	private final Site site;

	private final ObjectProvider<DefaultProviderSelector> selectors;

	public ProviderChooser(FlowCookies cookies, ProviderRegistry providers, FlowFailureHandler failures,
			RedirectTargets redirects, Site site, ObjectProvider<DefaultProviderSelector> selectors) {
		this.cookies = cookies;
		this.providers = providers;
		this.failures = failures;
		this.redirects = redirects;
		this.site = site;
		this.selectors = selectors;
	}

	/**
	 * Each provider's authorize URL, for a front end that draws its own buttons. It
	 * starts no flow.
	 */
	public Map<String, String> urls(HttpServletRequest request) {
		Map<String, String> urls = new LinkedHashMap<>();
		this.providers.visible().forEach((provider) -> urls.put(provider.name(), startUrl(provider, request)));
		return urls;
	}

	/**
	 * The chooser of the application's own sign-in, or of the flow that the request
	 * names.
	 */
	public Reply show(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		FlowCookies.Jar jar = this.cookies.open(request, routeRequest.response());
		Optional<String> named = Requests.field(request, "flow");
		FlowState state = null;
		try {
			if (named.isPresent()) {
				state = jar.named(named.get()).orElseThrow(FlowSelector::missing);
				jar.refuseExpired(state);
				Optional<String> step = state.stepUrl(this.site);
				return step.isPresent() ? new Reply.Redirect(step.get()) : offer(state.returningTo(null), jar, request);
			}
			Optional<Reply> intercepted = SignInStepHandler.interceptedIn(jar, this.redirects.requested(request),
					this.site);
			if (intercepted.isPresent()) {
				return intercepted.get();
			}
			Optional<Provider> only = preselected(request).or(this::selectDefault);
			if (only.isPresent()) {
				return new Reply.Redirect(startUrl(only.get(), request));
			}
			state = FlowState.create(null);
			state = state.with(state.request().withTarget(this.redirects.requested(request), request));
			state = state.with(state.request().with(FlowParameters.merged(state, FlowParameters.extra(request))));
			return offer(state, jar, request);
		}
		catch (RuntimeException ex) {
			return this.failures.reply(ex, null, state, jar, request);
		}
	}

	/** Begins a flow for a validated authorization request. */
	public Reply showForClient(RouteRequest routeRequest, Map<String, String> clientRequest,
			Map<String, String> parameters) {
		FlowCookies.Jar jar = this.cookies.open(routeRequest.request(), routeRequest.response());
		FlowState state = FlowState.create(clientRequest);
		try {
			FlowState flow = state.with(state.request().with(FlowParameters.merged(state, parameters)));
			if (flow.clientReauthenticationReason().isPresent()
					&& Requests.field(routeRequest.request(), "provider").isEmpty()) {
				jar.save(flow);
				return new Reply.Redirect(Reauthentication.url(this.site, flow, null));
			}
			return offer(flow, jar, routeRequest.request());
		}
		catch (RuntimeException ex) {
			return this.failures.reply(ex, null, state, jar, routeRequest.request());
		}
	}

	/** Ends a client's flow with {@code access_denied}. */
	public Reply cancel(FlowState state, FlowCookies.Jar jar, HttpServletRequest request) {
		return this.failures.reply(new SignInException(ErrorCodes.ACCESS_DENIED, "The user cancelled the sign-in"),
				null, state, jar, request);
	}

	private Reply offer(FlowState state, FlowCookies.Jar jar, HttpServletRequest request) {
		state.chooseLanguage(request);
		Optional<Provider> only = preselected(request);
		jar.save(state);
		return only.<Reply>map((provider) -> new Reply.Redirect(flowUrl(provider, state, this.site)))
			.orElseGet(() -> page("chooser", state, this.providers.visible(), this.site, request));
	}

	/** A page with a button for each of these providers. */
	public static Reply.View page(String name, FlowState state, List<Provider> offered, Site site,
			HttpServletRequest request) {
		List<Choice> choices = offered.stream()
			.map((provider) -> new Choice(provider.name(), provider.type(), provider.displayName(),
					flowUrl(provider, state, site)))
			.toList();
		Map<String, String> types = new LinkedHashMap<>();
		choices.forEach((choice) -> types.put(choice.name(), choice.type()));
		return state.request()
			.withFragmentCapture(Reply.page(name), request)
			.with("flow", state.id())
			.with("choices", choices)
			.with("providers", types);
	}

	private static String flowUrl(Provider provider, FlowState state, Site site) {
		return Urls.withQuery(site.route("/" + provider.name() + "/authorize"), "flow", state.id());
	}

	private Optional<Provider> preselected(HttpServletRequest request) {
		List<Provider> candidates = this.providers.visible().isEmpty() ? this.providers.all()
				: this.providers.visible();
		return Requests.field(request, "provider")
			.map(this.providers::require)
			.or(() -> (candidates.size() == 1) ? Optional.of(candidates.get(0)) : Optional.empty());
	}

	private Optional<Provider> selectDefault() {
		return this.selectors.orderedStream()
			.flatMap((selector) -> selector.select(this.providers.visible()).stream())
			.findFirst();
	}

	private String startUrl(Provider provider, HttpServletRequest request) {
		return Urls.withQuery(
				Urls.withQuery(authorizeUrl(provider), RedirectTargets.PARAMETER,
						this.redirects.requested(request).orElse(null)),
				FlowParameters.fitting(FlowParameters.extra(request)));
	}

	private String authorizeUrl(Provider provider) {
		return this.site.route("/" + provider.name() + "/authorize");
	}

	public record Choice(String name, String type, String displayName, String url) {
	}

}
