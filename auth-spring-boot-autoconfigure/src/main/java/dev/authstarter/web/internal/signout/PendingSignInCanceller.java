package dev.authstarter.web.internal.signout;

import java.util.Set;
import java.util.function.Predicate;

import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.cookie.SignOutScope;
import dev.authstarter.signin.internal.completion.Candidate;
import dev.authstarter.signin.internal.completion.Gates;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.step.GateSteps;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * The sign-ins that a browser has begun and not finished. A sign-out cancels them, or the
 * next person at that browser could finish one from a page that was left open.
 */
public final class PendingSignInCanceller implements SignOutScope {

	private final FlowCookies cookies;

	private final Gates gates;

	private final GateSteps steps;

	private final Site site;

	public PendingSignInCanceller(FlowCookies cookies, Gates gates, GateSteps steps, Site site) {
		this.cookies = cookies;
		this.gates = gates;
		this.steps = steps;
		this.site = site;
	}

	@Override
	public boolean isSignedIn(HttpServletRequest request, HttpServletResponse response) {
		FlowCookies.Jar jar = this.cookies.open(request, response);
		return jar.all()
			.filter((flow) -> !jar.isExpired(flow))
			.anyMatch((flow) -> isWithProvider(flow) || this.gates.pending(flow).isPresent());
	}

	@Override
	public void signOut(Set<String> sessionIds, HttpServletRequest request, HttpServletResponse response) {
		this.steps.dismiss(request, response);
		FlowCookies.Jar jar = this.cookies.open(request, response);
		// The flow itself stays, so that its page can begin again for the same client.
		jar.all()
			.filter((flow) -> !jar.isExpired(flow) && isWithProvider(flow))
			.forEach((flow) -> jar.save(flow.choosing(null)));
	}

	/** Cancels those of the chosen sign-ins that have passed their first factor. */
	public void cancel(Predicate<Candidate> chosen, HttpServletRequest request, HttpServletResponse response) {
		this.cookies.open(request, response)
			.all()
			.filter((flow) -> this.gates.pending(flow).filter(chosen).isPresent())
			.forEach(this.gates::discard);
	}

	/**
	 * Whether a provider's own pages hold something for it, such as the right to choose a
	 * new password. A flow that has left for another site has proven nothing here.
	 */
	private boolean isWithProvider(FlowState flow) {
		return flow.gateUrl(this.site).isEmpty() && !flow.turn().awaitsCallback() && !flow.turn().values().isEmpty();
	}

}
