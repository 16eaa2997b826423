package dev.authstarter.signin.internal.handler;

import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.ClientAddress;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.AutofillProvider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.address.AddressForm;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.PendingActions;
import dev.authstarter.signin.internal.flow.Reauthentication;
import jakarta.servlet.http.HttpServletRequest;

/** Selects the flow that a request belongs to, among its browser's flow cookies. */
final class FlowSelector {

	/** Values of {@code action} that make no sense at the start of a flow. */
	private static final Set<String> LATER_ACTIONS = Set.of("verify", "resend", "update");

	private final FlowCookies.Jar jar;

	private final HttpServletRequest request;

	private final String provider;

	FlowSelector(FlowCookies.Jar jar, HttpServletRequest request, String provider) {
		this.jar = jar;
		this.request = request;
		this.provider = provider;
	}

	/** The session in the browser's cookie. */
	Optional<VerifiedSession<?>> session() {
		return RequestSession.of(this.request)
			.filter((found) -> !found.bearer())
			.flatMap(RequestSession::sessionOrThrow);
	}

	/** The flow that a page or form continues; empty if the request begins a new one. */
	Optional<FlowState> forStep(String step, boolean signedIn) {
		Optional<String> named = Requests.field(this.request, "flow");
		if (named.isPresent()) {
			return Optional.of(this.jar.named(named.get()).orElseThrow(FlowSelector::missing));
		}
		boolean post = Requests.isPost(this.request);
		if (post && Requests.field(this.request, "action").filter(LATER_ACTIONS::contains).isPresent()) {
			return Optional.of(this.jar.newest(this::belongsToProvider).orElseThrow(FlowSelector::missing));
		}
		if (Requests.field(this.request, RedirectTargets.PARAMETER).isPresent()) {
			return Optional.empty();
		}

		// A flow that waits for a provider's callback belongs to another tab.
		Optional<FlowState> ours = (post || !step.equals("authorize"))
				? this.jar.newest((flow) -> belongsToProvider(flow) && isLive(flow)
						&& !flow.providerState().awaitsCallback() && (signedIn || !flow.linking()))
				: Optional.empty();
		return ours.or(() -> this.jar.newest((flow) -> flow.provider() == null && isLive(flow)))
			// A form posted by a signed-in user links a sign-in method, whatever older
			// flows exist.
			.filter((flow) -> !(post && signedIn) || flow.client() != null);
	}

	/**
	 * The same for an {@link AutofillProvider}, which begins a new flow if the named one
	 * is gone.
	 */
	Optional<FlowState> forAutofill() {
		Optional<String> named = Requests.field(this.request, "flow");
		if (named.isPresent()) {
			Optional<FlowState> found = this.jar.named(named.get());
			if (found.isEmpty() && FlowState.isForClient(this.request)) {
				throw missing();
			}
			return found;
		}
		return Requests.field(this.request, RedirectTargets.PARAMETER).isPresent() ? Optional.empty()
				: this.jar.newest((flow) -> (belongsToProvider(flow) || flow.provider() == null) && isLive(flow));
	}

	/**
	 * The flow that a login of the application's continues. No {@code state} binds such a
	 * login to a flow, so it never continues one that links a sign-in method.
	 * @param foreign whether the request is cross-site
	 * @param leadsToLogin tests the provider at which a flow waits
	 */
	Optional<FlowState> forExternalLogin(Site site, boolean foreign, Predicate<String> leadsToLogin) {
		Predicate<FlowState> open = (flow) -> !flow.linking() && flow.stepUrl(site).isEmpty()
				&& !PendingActions.isPending(flow);
		Optional<String> named = Requests.field(this.request, "flow");
		if (named.isPresent()) {
			return Optional.of(this.jar.named(named.get()).filter(open).orElseThrow(FlowSelector::missing));
		}
		if (Requests.field(this.request, RedirectTargets.PARAMETER).isPresent()) {
			return Optional.empty();
		}
		// SameSite may have withheld the session to which a re-authentication belongs.
		return this.jar.newest(open.and((flow) -> (flow.provider() == null) ? isLive(flow)
				: leadsToLogin.test(flow.provider()) && !this.jar.isExpired(flow) && (foreign || isLive(flow))));
	}

	/** The flow that a sign-in step's page or form continues. */
	Optional<FlowState> waitingAtStep(Site site) {
		Optional<String> named = Requests.field(this.request, "flow");
		return this.jar.newest((flow) -> flow.stepUrl(site).isPresent()
				&& named.map(flow.id()::equals).orElseGet(() -> belongsToProvider(flow) && isLive(flow)));
	}

	/** The flow whose {@code state} the callback brings back (RFC 9700 §4.7.1). */
	Optional<FlowState> matchingCallback() {
		return this.jar.newest((flow) -> atCallback(flow).isPresent()).flatMap(this::atCallback);
	}

	private Optional<FlowState> atCallback(FlowState flow) {
		return flow.withInterrupted()
			.filter((state) -> belongsToProvider(state) && state.providerState().matchesCallback(this.request))
			.findFirst();
	}

	/** The flow of a provider that uses no {@code state}, for a same-site request. */
	Optional<FlowState> withoutState() {
		Optional<String> named = Requests.field(this.request, "flow");
		return this.jar.newest((flow) -> belongsToProvider(flow) && named.map(flow.id()::equals).orElse(true))
			.filter((flow) -> !flow.providerState().awaitsCallback() && this.request.getParameter("state") == null);
	}

	/** The flow that a failed request names by {@code flow} or {@code state}. */
	Optional<FlowState> referenced() {
		return Requests.field(this.request, "flow").flatMap(this.jar::named).or(this::matchingCallback);
	}

	/**
	 * What a duplicate of this request shares with it besides its fields. Empty if the
	 * request can have no effect, or if its duplicate could not be told from another
	 * user's request.
	 */
	Optional<String> duplicateScope(boolean callback, boolean foreign) {
		boolean post = Requests.isPost(this.request);
		boolean named = Requests.field(this.request, "flow").isPresent();
		if (callback) {
			return Optional.of((named || this.request.getParameter("token") != null) ? ""
					: withoutState().map((flow) -> flow.id()).orElse(""));
		}
		if (foreign || !(post || AddressForm.isSubmitted(this.request))) {
			return Optional.empty();
		}
		if (named) {
			return Optional.of("");
		}
		if (Requests.isUserActivated(this.request)) {
			return Optional.of(ClientAddress.of(this.request) + " " + Requests.userAgent(this.request));
		}
		return this.jar.newest((flow) -> belongsToProvider(flow) || flow.provider() == null).map((flow) -> flow.id());
	}

	SignInException noMatch() {
		return this.jar.newest((any) -> true).isEmpty() ? missing() : new SignInException(ErrorCodes.STATE_MISMATCH,
				"The callback's state does not match any sign-in flow of this browser");
	}

	private boolean belongsToProvider(FlowState flow) {
		return this.provider.equals(flow.provider());
	}

	/** An abandoned re-authentication must not capture the next user's sign-in. */
	private boolean isLive(FlowState flow) {
		Reauthentication expected = flow.reauthentication();
		return !this.jar.isExpired(flow) && (expected == null || flow.client() != null
				|| session().filter((current) -> current.subject().equals(expected.subject())).isPresent());
	}

	static SignInException missing() {
		return new SignInException(ErrorCodes.FLOW_MISSING, "The browser did not send the cookie of this sign-in flow");
	}

}
