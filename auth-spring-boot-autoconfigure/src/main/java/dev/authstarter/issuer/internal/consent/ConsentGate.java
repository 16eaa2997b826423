package dev.authstarter.issuer.internal.consent;

import dev.authstarter.issuer.internal.authorize.Asking;
import dev.authstarter.signin.internal.completion.Candidate;
import dev.authstarter.signin.internal.completion.Gate;
import dev.authstarter.signin.internal.flow.ActiveFlow;

/** Asks a person before a third party gets a code. */
public final class ConsentGate implements Gate {

	public static final String ROUTE = "/consent";

	private final Consents consents;

	private final Question question;

	public ConsentGate(Consents consents, Question question) {
		this.consents = consents;
		this.question = question;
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
	public boolean letsPass(Candidate candidate, ActiveFlow flow) {
		return Question.askedIn(flow)
			.filter((asked) -> asked.isThirdParty() && !asked.has(Asking.DEVICE))
			.map((asked) -> !asked.has(Asking.ALWAYS) && this.consents.cover(candidate.subject(), asked))
			.orElse(true);
	}

	@Override
	public String silentError() {
		return "consent_required";
	}

	@Override
	public Step serve(Candidate candidate, ActiveFlow flow) {
		return this.question.ask(this.question.page("consent", candidate, Question.askedIn(flow).orElseThrow()),
				candidate, flow);
	}

}
