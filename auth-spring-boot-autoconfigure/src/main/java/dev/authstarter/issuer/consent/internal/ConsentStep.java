package dev.authstarter.issuer.consent.internal;

import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;

/** Asks for the user's consent before a third-party client gets an authorization code. */
public final class ConsentStep implements BuiltInSignInStep {

	public static final String ROUTE = "/consent";

	private final ConsentService consents;

	private final ConsentForm form;

	public ConsentStep(ConsentService consents, ConsentForm form) {
		this.consents = consents;
		this.form = form;
	}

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

	@Override
	public boolean isSatisfied(PendingSignInState pending, ActiveFlow flow) {
		return ConsentForm.grantOf(flow)
			.filter((grant) -> grant.isThirdParty() && !grant.has(ConsentAttributes.DEVICE_AUTHORIZATION))
			.map((grant) -> !grant.has(ConsentAttributes.FORCE_PROMPT)
					&& this.consents.hasConsent(pending.subject(), grant))
			.orElse(true);
	}

	@Override
	public String silentError() {
		return "consent_required";
	}

	@Override
	public StepResult serve(PendingSignInState pending, ActiveFlow flow) {
		return this.form.process(this.form.page("consent", pending, ConsentForm.grantOf(flow).orElseThrow()), pending,
				flow);
	}

}
