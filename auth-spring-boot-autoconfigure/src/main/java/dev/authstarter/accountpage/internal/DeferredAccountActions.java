package dev.authstarter.accountpage.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.factor.internal.FactorChangeRule;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.mfa.internal.MfaAccountSection;
import dev.authstarter.passkey.internal.Passkeys;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.PendingActions;

/** Resumes an action of the account page after the re-authentication that it needed. */
public final class DeferredAccountActions {

	private static final int MAX_ID = 300;

	private final FlowCookies cookies;

	private final MfaAccountSection actions;

	private final FactorChangeRule rule;

	private final AccountPageUrls urls;

	public DeferredAccountActions(FlowCookies cookies, MfaAccountSection actions, FactorChangeRule rule,
			AccountPageUrls urls) {
		this.cookies = cookies;
		this.actions = actions;
		this.rule = rule;
		this.urls = urls;
	}

	/**
	 * Empty if the session may act now; otherwise the answer that asks it to prove more.
	 */
	Optional<Reply> postpone(BuiltInAccountAction action, SessionRow row, RouteRequest routeRequest) {
		return this.rule.refusal(action, row, routeRequest.request(), () -> resumeUrl(action, row, routeRequest),
				this.urls.url());
	}

	/** A script is sent back to the account page, and repeats its request itself. */
	private String resumeUrl(BuiltInAccountAction action, SessionRow row, RouteRequest routeRequest) {
		if (!Requests.isNavigation(routeRequest.request())) {
			return this.urls.url();
		}
		Map<String, String> values = new HashMap<>(Map.of("action", action.field(), "session", row.id()));
		Requests.field(routeRequest.request(), "id")
			.filter((id) -> id.length() <= MAX_ID)
			.ifPresent((id) -> values.put("id", id));
		Passkeys.name(routeRequest.request()).ifPresent((name) -> values.put("name", name));
		FlowState pending = PendingActions.create(row.subject(), values);
		this.cookies.open(routeRequest.request(), routeRequest.response()).save(pending);
		return Urls.withQuery(this.urls.url(), "flow", pending.id());
	}

	/**
	 * Nothing is destroyed here: the browser comes to the page that asks. The cookie
	 * stays, since a second press of the sign-in's last button comes here again.
	 */
	Reply resume(String flowId, SessionRow row, RouteRequest routeRequest) {
		FlowCookies.Jar jar = this.cookies.open(routeRequest.request(), routeRequest.response());
		return jar.named(flowId)
			.filter((flow) -> !jar.isExpired(flow))
			.flatMap((flow) -> PendingActions.valuesFor(row.subject(), flow))
			.flatMap((values) -> BuiltInAccountAction.of(values.getOrDefault("action", ""))
				.flatMap((action) -> resume(action, values, row, routeRequest)))
			.orElseGet(() -> new Reply.Redirect(this.urls.url()));

	}

	private Optional<Reply> resume(BuiltInAccountAction action, Map<String, String> values, SessionRow row,
			RouteRequest routeRequest) {
		if (action == BuiltInAccountAction.PASSKEY_RENAME && this.rule.permits(row.id())) {
			this.actions.rename(row, values.getOrDefault("id", ""), values.getOrDefault("name", ""),
					routeRequest.locale());
			return action.doneText().map((text) -> this.urls.redirect(row, Map.of("done", text)));
		}
		this.actions.moveSetUp(values.getOrDefault("session", ""), row);
		return action.page().map((page) -> new Reply.Redirect(this.urls.url(page, values.get("id"))));
	}

}
