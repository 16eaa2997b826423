package dev.authstarter.web.internal.route;

import java.util.Set;
import java.util.function.Predicate;

import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.cookie.SignOutParticipant;
import dev.authstarter.signin.internal.completion.PendingSignInRepository;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Cancels a browser's pending sign-ins at sign-out. Otherwise the next user of that
 * browser could complete one from a page that was left open.
 */
public final class PendingSignInCanceller implements SignOutParticipant {

	private final FlowCookies cookies;

	private final PendingSignInRepository repository;

	private final SignInStepHandler steps;

	private final Site site;

	public PendingSignInCanceller(FlowCookies cookies, PendingSignInRepository repository, SignInStepHandler steps,
			Site site) {
		this.cookies = cookies;
		this.repository = repository;
		this.steps = steps;
		this.site = site;
	}

	@Override
	public boolean isSignedIn(HttpServletRequest request, HttpServletResponse response) {
		FlowCookies.Jar jar = this.cookies.open(request, response);
		return jar.all()
			.filter((flow) -> !jar.isExpired(flow))
			.anyMatch((flow) -> hasProviderState(flow) || this.repository.find(flow).isPresent());
	}

	@Override
	public void signOut(Set<String> sessionIds, HttpServletRequest request, HttpServletResponse response) {
		this.steps.cancelAll(request, response);
		FlowCookies.Jar jar = this.cookies.open(request, response);
		// Keep the flow itself, so that its page can start again for the same client.
		jar.all()
			.filter((flow) -> !jar.isExpired(flow) && hasProviderState(flow))
			.forEach((flow) -> jar.save(flow.choosing(null)));
	}

	/** Cancels the matching sign-ins that have passed their first factor. */
	public void cancel(Predicate<PendingSignInState> filter, HttpServletRequest request, HttpServletResponse response) {
		this.cookies.open(request, response)
			.all()
			.filter((flow) -> this.repository.find(flow).filter(filter).isPresent())
			.forEach(this.repository::discard);
	}

	/**
	 * Whether a provider holds state for the flow, such as permission to choose a new
	 * password. A flow that awaits a callback from another site has verified nothing yet.
	 */
	private boolean hasProviderState(FlowState flow) {
		return flow.stepUrl(this.site).isEmpty() && !flow.providerState().awaitsCallback()
				&& !flow.providerState().values().isEmpty();
	}

}
