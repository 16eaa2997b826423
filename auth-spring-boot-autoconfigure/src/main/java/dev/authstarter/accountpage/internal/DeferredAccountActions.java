package dev.authstarter.accountpage.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.factor.internal.FactorChangeRule;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.PendingActions;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.security.StepUpService;

/** Saves an action that needs re-authentication, and resumes it afterwards. */
record DeferredAccountActions(FlowCookies cookies, AccountSections sections, FactorChangeRule rule,
		StepUpService stepUp, AccountPageResponses responses) {

	private static final int MAX_ID_LENGTH = 300;

	Optional<Reply> challenge(AccountAction action, AccountRequest request) {
		SessionRow session = request.session();
		StepUpService.Requirement requirement = action.changesCredentials() ? this.rule.requirement(session)
				: this.rule.recentSignIn();
		if (this.stepUp.isSatisfied(requirement, session.assurance())) {
			return Optional.empty();
		}
		// A script returns to the account page, and repeats its request itself.
		String returnTo = Requests.isNavigation(request.http()) ? save(action, request) : this.responses.url();

		return Optional.of(this.stepUp.challenge(requirement, session.assurance(), request.http(),
				new StepUpService.Prompt(action.reason(), returnTo, this.responses.url())));
	}

	private String save(AccountAction action, AccountRequest request) {
		String id = request.field("id");
		Map<String, String> values = new HashMap<>(Map.of("action", action.name(), "session", request.session().id(),
				"id", (id.length() <= MAX_ID_LENGTH) ? id : "", "name", AccountRequest.displayName(request.http())));
		values.values().removeIf(String::isEmpty);
		FlowState pending = PendingActions.create(request.session().subject(), values);
		this.cookies.open(request.http(), request.route().response()).save(pending);
		return Urls.withQuery(this.responses.url(), "flow", pending.id());
	}

	/**
	 * A destructive action resumes at its confirmation page. The flow cookie is kept,
	 * since a duplicate submit of the sign-in's last form leads here again.
	 */
	Reply resume(String flowId, AccountRequest request) {
		FlowCookies.Jar jar = this.cookies.open(request.http(), request.route().response());
		Map<String, String> saved = jar.named(flowId)
			.filter((flow) -> !jar.isExpired(flow))
			.flatMap((flow) -> PendingActions.valuesFor(request.session().subject(), flow))
			.orElse(Map.of());
		AccountAction action = this.sections.action(saved.get("action")).orElse(null);
		if (action != null && this.sections.resume(saved, request)) {
			return this.responses.redirect(request.session(),
					Map.of("done", Objects.requireNonNull(action.successText())));
		}
		String prompt = (action != null) ? action.prompt() : null;
		String url = Urls.withQuery(this.responses.url(), "action", prompt);
		return new Reply.Redirect((prompt != null) ? Urls.withQuery(url, "id", saved.get("id")) : url);
	}

}
