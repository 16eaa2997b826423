package dev.authstarter.issuer.consent.internal;

import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;

import org.springframework.core.annotation.Order;

/** Asks for the user's consent before a third-party client gets an authorization code. */
@Order(100)
record ConsentStep(ConsentService consents, ConsentForm form) implements BuiltInSignInStep {

	static final String ROUTE = "/consent";

	@Override
	public String name() {
		return "consent";
	}

	@Override
	public String route() {
		return ROUTE;
	}

	@Override
	public Phase phase() {
		return Phase.AUTHORIZATION;
	}

	/**
	 * A grant without a redirect URI, such as a device's, has a confirmation step of its
	 * own. {@link ConsentCompletion} checks the consent in either case.
	 */
	@Override
	public boolean isSatisfied(PendingSignInState pending, ActiveFlow flow) {
		Grant grant = ConsentForm.grantOf(flow).orElse(null);
		if (grant == null || !grant.isThirdParty() || !grant.has(Grant.REDIRECT_URI)) {
			return true;
		}
		return !grant.has(ConsentAttributes.FORCE_PROMPT) && this.consents.hasConsent(pending.subject(), grant);
	}

	@Override
	public String silentError() {
		return "consent_required";
	}

	@Override
	public StepResult serve(PendingSignInState pending, ActiveFlow flow) {
		Reply.View page = this.form.page("consent", pending, ConsentForm.grantOf(flow).orElseThrow(), "");
		return this.form.process(page, pending, flow);
	}

}
