package dev.authstarter.web.internal.route;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Function;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.FailureReference;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.address.ExternalNavigation;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.handler.FlowFailureHandler;
import dev.authstarter.signin.internal.handler.ProviderRequestHandler;
import dev.authstarter.web.internal.security.SessionResolver;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

@Controller
public final class ProviderController implements ConditionalController {

	private final Site site;

	private final ProviderRegistry providers;

	private final ProviderRequestHandler handler;

	private final FlowPreconditions preconditions;

	private final SessionResolver sessions;

	public ProviderController(Site site, ProviderRegistry providers, ProviderRequestHandler handler,
			FlowPreconditions preconditions, SessionResolver sessions) {
		this.site = site;
		this.providers = providers;
		this.handler = handler;
		this.preconditions = preconditions;
		this.sessions = sessions;
	}

	/** Serves {@code authorize} and the provider's additional steps. */
	@RequestMapping(path = "/{provider}/{step}", method = { RequestMethod.GET, RequestMethod.POST })
	Reply step(Step step, RouteRequest routeRequest) {
		return serve(step, routeRequest, RedirectTargets.REDIRECTED,
				(provider, checked) -> this.preconditions.check(checked)
					.orElseGet(() -> this.handler.step(provider, step.name(), checked)));
	}

	@RequestMapping(path = "/{provider}/callback", method = { RequestMethod.GET, RequestMethod.POST })
	Reply callback(Step step, RouteRequest routeRequest) {
		return serve(step, routeRequest, FlowParameters.REPOSTED,
				(provider, checked) -> checked.request().getMethod().equals("HEAD") ? FlowPreconditions.headResponse()
						: this.handler.callback(provider, checked));
	}

	/**
	 * @param marker the parameter that marks a request which the starter redirected or
	 * reposted. It counts as cross-site, because its original sender may be
	 */
	private Reply serve(Step step, RouteRequest routeRequest, String marker,
			BiFunction<Provider, RouteRequest, Reply> action) {
		HttpServletRequest request = routeRequest.request();
		return step.withProvider().apply((provider) -> {
			this.sessions.resolve(request, routeRequest.response(), false);
			return action.apply(provider,
					new RouteRequest(request, routeRequest.response(), routeRequest.locale(), routeRequest.foreign()
							|| request.getParameter(marker) != null || ExternalNavigation.matches(request)));
		});
	}

	@Override
	public Optional<Step> select(Map<String, String> path, HttpServletRequest request) {
		String name = Objects.requireNonNull(path.get("provider"));
		String step = path.getOrDefault("step", "callback");
		boolean standard = step.equals("authorize") || step.equals("callback");
		// With the root as base path, a ProviderResolver would otherwise be asked about
		// the application's own paths.
		if (!standard && !this.providers.isBean(name) && this.site.basePath().isEmpty()) {
			return Optional.empty();
		}
		try {
			return this.providers.find(name)
				.filter((provider) -> standard || provider.steps().contains(step))
				.map((provider) -> select(provider, step, request));
		}
		catch (RuntimeException ex) {
			return Optional
				.of(new Step(step, OptionalInt.empty(), (action) -> FlowFailureHandler.page(ex, name, request)));
		}
	}

	private static Step select(Provider provider, String step, HttpServletRequest request) {
		FailureReference.enableFor(provider, request);
		OptionalInt maxKilobytes = (step.equals("callback") && provider instanceof ConfiguredProvider builtIn)
				? builtIn.maxCallbackKilobytes() : OptionalInt.empty();
		return new Step(step, maxKilobytes, (action) -> action.apply(provider));
	}

	/**
	 * A request's provider and step.
	 *
	 * @param withProvider acts on the provider, or reports why it could not be resolved
	 */
	public record Step(String name, OptionalInt maxKilobytes,
			Function<Function<Provider, Reply>, Reply> withProvider) implements Route.SizeLimit {
	}

}
