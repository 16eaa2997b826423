package dev.authstarter.web.internal.route;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.Providers;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.signin.internal.address.RequestSource;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.step.FlowFailures;
import dev.authstarter.signin.internal.step.ProviderSteps;
import dev.authstarter.web.internal.security.SessionResolver;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** Each provider's routes. */
@Controller
public final class ProviderController implements Selective {

	private final Site site;

	private final Providers providers;

	private final ProviderSteps steps;

	private final FlowGate gate;

	private final SessionResolver sessions;

	public ProviderController(Site site, Providers providers, ProviderSteps steps, FlowGate gate,
			SessionResolver sessions) {
		this.site = site;
		this.providers = providers;
		this.steps = steps;
		this.gate = gate;
		this.sessions = sessions;
	}

	/** {@code authorize}, or one of the provider's further steps. */
	@RequestMapping(path = "/{provider}/{step}", method = { RequestMethod.GET, RequestMethod.POST })
	Reply step(Step step, Visit visit) {
		return serve(step, visit, RedirectTargets.REDIRECTED, (provider, judged) -> this.gate.check(judged)
			.orElseGet(() -> this.steps.step(provider, step.name(), judged)));
	}

	@RequestMapping(path = "/{provider}/callback", method = { RequestMethod.GET, RequestMethod.POST })
	Reply callback(Step step, Visit visit) {
		return serve(step, visit, FlowParameters.REPOSTED,
				(provider, judged) -> judged.request().getMethod().equals("HEAD") ? FlowGate.ignore()
						: this.steps.callback(provider, judged));
	}

	/**
	 * @param passedOn marks a request that we only passed on, which is as foreign as its
	 * first sender
	 */
	private Reply serve(Step step, Visit visit, String passedOn, BiFunction<Provider, Visit, Reply> action) {
		HttpServletRequest request = visit.request();
		return step.withProvider().apply((provider) -> {
			this.sessions.resolve(request, visit.response(), false);
			return action.apply(provider, new Visit(request, visit.response(), visit.locale(), visit.foreign()
					|| request.getParameter(passedOn) != null || RequestSource.isUnknownInBrowser(request)));
		});
	}

	@Override
	public Optional<Step> select(Map<String, String> path, HttpServletRequest request) {
		String name = Objects.requireNonNull(path.get("provider"));
		String step = path.getOrDefault("step", "callback");
		boolean standard = step.equals("authorize") || step.equals("callback");
		// At the root, a resolver would otherwise be asked about the application's paths.
		if (!standard && !this.providers.isBean(name) && this.site.basePath().isEmpty()) {
			return Optional.empty();
		}
		try {
			return this.providers.find(name)
				.filter((provider) -> standard || provider.steps().contains(step))
				.map((provider) -> new Step(step, (action) -> action.apply(provider)));
		}
		catch (RuntimeException ex) {
			return Optional.of(new Step(step, (action) -> FlowFailures.page(ex, name)));
		}
	}

	/**
	 * A request's provider and step.
	 *
	 * @param withProvider acts on the provider, or reports why it could not be resolved
	 */
	public record Step(String name, Function<Function<Provider, Reply>, Reply> withProvider) {
	}

}
