package dev.authstarter.factor.internal.account;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.factor.internal.passkey.Passkeys;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.PendingActions;

/** Resumes an action of the account page after the re-authentication that it needed. */
public final class PostponedActions {

	private static final int MAX_ID = 300;

	private final FlowCookies cookies;

	private final FactorActions actions;

	private final ChangeRule rule;

	private final Results results;

	public PostponedActions(FlowCookies cookies, FactorActions actions, ChangeRule rule, Results results) {
		this.cookies = cookies;
		this.actions = actions;
		this.rule = rule;
		this.results = results;
	}

	/**
	 * Empty if the session may act now; otherwise the answer that asks it to prove more.
	 */
	Optional<Reply> postpone(AccountAction action, SessionRow row, Visit visit) {
		return this.rule.refusal(action, row, visit.request(), () -> resumeUrl(action, row, visit), this.results.url());
	}

	/** A script is sent back to the account page, and repeats its request itself. */
	private String resumeUrl(AccountAction action, SessionRow row, Visit visit) {
		if (!Requests.isNavigation(visit.request())) {
			return this.results.url();
		}
		Map<String, String> values = new HashMap<>(Map.of("action", action.field(), "session", row.id()));
		Requests.field(visit.request(), "id")
			.filter((id) -> id.length() <= MAX_ID)
			.ifPresent((id) -> values.put("id", id));
		Passkeys.name(visit.request()).ifPresent((name) -> values.put("name", name));
		FlowState pending = PendingActions.create(row.subject(), values);
		this.cookies.open(visit.request(), visit.response()).save(pending);
		return Urls.withQuery(this.results.url(), "flow", pending.id());
	}

	/**
	 * Nothing is destroyed here: the browser comes to the page that asks. The cookie
	 * stays, since a second press of the sign-in's last button comes here again.
	 */
	Reply resume(String flowId, SessionRow row, Visit visit) {
		FlowCookies.Jar jar = this.cookies.open(visit.request(), visit.response());
		return jar.named(flowId)
			.filter((flow) -> !jar.isExpired(flow))
			.flatMap((flow) -> PendingActions.valuesFor(row.subject(), flow))
			.flatMap((values) -> AccountAction.of(values.getOrDefault("action", ""))
				.flatMap((action) -> resume(action, values, row, visit)))
			.orElseGet(() -> new Reply.Redirect(this.results.url()));

	}

	private Optional<Reply> resume(AccountAction action, Map<String, String> values, SessionRow row, Visit visit) {
		if (action == AccountAction.PASSKEY_RENAME && this.rule.permits(row.id())) {
			this.actions.rename(row, values.getOrDefault("id", ""), values.getOrDefault("name", ""), visit.locale());
			return action.doneText().map((text) -> this.results.redirect(row, Map.of("done", text)));
		}
		this.actions.moveSetUp(values.getOrDefault("session", ""), row);
		return action.page().map((page) -> new Reply.Redirect(this.results.url(page, values.get("id"))));
	}

}
