package dev.authstarter.signin.internal.handler;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.PendingActions;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;

/** Defers a request to link a sign-in method until its session has re-authenticated. */
final class LinkingReauthentication {

	private static final String PROVIDER = "provider";

	private final LinkingRule rule;

	private final RedirectTargets redirects;

	private final Site site;

	LinkingReauthentication(LinkingRule rule, RedirectTargets redirects, Site site) {
		this.rule = rule;
		this.redirects = redirects;
		this.site = site;
	}

	boolean isPermitted(VerifiedSession<?> session) {
		return this.rule.permits(session.id());
	}

	/**
	 * After a script's request the browser returns to its page, and the script repeats
	 * the request.
	 */
	Reply postpone(VerifiedSession<?> session, Provider provider, String step, FlowEngine.Exchange exchange) {
		HttpServletRequest request = exchange.request;
		Optional<String> target = this.redirects.requested(request);
		String page = Optional.ofNullable(request.getHeader(HttpHeaders.REFERER))
			.flatMap(this.redirects::resolve)
			.or(() -> target)
			.orElse(null);
		if (!Requests.isNavigation(request)) {
			return this.rule.ask(session.id(), request, page, page);
		}
		FlowState pending = PendingActions.create(session.subject(), Map.of(PROVIDER, provider.name()));
		Map<String, String> parameters = FlowParameters.extra(request);
		Requests.address(request, "email")
			.or(() -> Requests.address(request, "phone"))
			.ifPresent((address) -> parameters.put("login_hint", address));
		exchange.jar.save(pending
			.with(pending.request().withTarget(target, request).with(FlowParameters.merged(pending, parameters))));
		String resume = this.site.prefix() + this.site.basePath() + "/" + provider.name() + "/" + step;
		return this.rule.ask(session.id(), request, Urls.withQuery(resume, "flow", pending.id()), page);
	}

	/** Whether this session may now continue the request that {@link #postpone} saved. */
	boolean resumes(FlowState pending, VerifiedSession<?> session, Provider provider) {
		return PendingActions.valuesFor(session.subject(), pending)
			.filter((values) -> provider.name().equals(values.get(PROVIDER)))
			.isPresent() && isPermitted(session);
	}

	/**
	 * The request must not continue as a plain sign-in, which could create a second
	 * account.
	 */
	Reply abandon(FlowState pending, FlowEngine.Exchange exchange) {
		exchange.jar.remove(pending);
		return new Reply.Redirect(this.redirects.resolveOrDefault(pending.request().redirectTo()));
	}

}
