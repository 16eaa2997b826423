package dev.authstarter.accountpage.internal;

import java.time.Clock;
import java.util.HashMap;
import java.util.Map;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.page.ProblemResponses;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;

/** Builds the account page's responses: a page, a redirect to one, or JSON. */
record AccountPageResponses(AccountSections sections, String path, Site site, Sealer sealer, Clock clock) {

	private static final String PURPOSE = "account result";

	Reply account(AccountRequest request) {
		return Requests.wantsJson(request.http()) ? Reply.json(this.sections.json(request))
				: page(resultOf(request), request);
	}

	Reply success(AccountAction action, AccountAction.Result result, RouteRequest route) {
		if (result.reply() != null) {
			return result.reply();
		}
		AccountRequest request = new AccountRequest(result.session(), route);
		boolean onlyForScripts = action.prompt() == null && action.successText() == null;
		if (onlyForScripts || !Requests.isNavigation(route.request())) {
			return Reply.json(result.values().isEmpty() ? accountAfterChange(request) : result.values());
		}
		Map<String, Object> values = new HashMap<>(result.values());
		values.remove("token");
		if (action.successText() != null) {
			values.put("done", action.successText());
		}
		if (action.kind() == AccountAction.Kind.ROTATE_SESSION) {
			values.put("endedSessions", true);
		}
		return result.values().isEmpty() ? redirect(result.session(), values) : afterForm(values, request);
	}

	/**
	 * The change is stored, so an error would mislead: the user might go on with their
	 * old password.
	 */
	private Map<String, ?> accountAfterChange(AccountRequest request) {
		try {
			return this.sections.json(request);
		}
		catch (StoreUnavailableException ex) {
			return Map.of();
		}
	}

	/** Post/Redirect/Get for a browser; other clients get the page at once. */
	Reply afterForm(Map<String, Object> values, AccountRequest request) {
		if (Requests.isBrowserNavigation(request.http())) {
			return redirect(request.session(), values);
		}
		try {
			return page(values, request);
		}
		catch (StoreUnavailableException ex) {
			// The values may be recovery codes, which are shown only once.
			return redirect(request.session(), values);
		}
	}

	Reply page(Map<String, Object> values, AccountRequest request) {
		Reply.View page = this.sections.page(values, request)
			.with("action", url())
			.with("logoutUrl", this.site.route("/logout"));
		return (values.get("error") instanceof String code) ? page.error(code) : page;
	}

	Reply unauthenticated(RequestSession found, RouteRequest route) {
		return this.sections.withoutSession(route).orElseGet(() -> signIn(found, route.request()));
	}

	/** A link to an action's form leads to that form after the sign-in. */
	private Reply signIn(RequestSession found, HttpServletRequest http) {
		if (Requests.isNavigation(http) && !found.bearer()) {
			String form = Requests.field(http, "action")
				.flatMap(this.sections::action)
				.filter((action) -> action.hasForm() && !Requests.isPost(http))
				.map(AccountAction::prompt)
				.orElse(null);
			return new Reply.Redirect(Urls.withQuery(this.site.signInUrl(), RedirectTargets.PARAMETER,
					Urls.withQuery(url(), "action", form)));
		}
		return new Reply.Entity(ResponseEntity.status(HttpStatus.UNAUTHORIZED)
			.header(HttpHeaders.WWW_AUTHENTICATE, "Bearer")
			.contentType(MediaType.APPLICATION_PROBLEM_JSON)
			.body(ProblemResponses.json(401, "no_session",
					"Authentication is required. Sign in at " + this.site.signInUrl(), Map.of())));
	}

	String url() {
		return this.site.url(this.path);
	}

	/**
	 * The result travels encrypted in the URL, bound to its session and for a short time.
	 */
	Reply redirect(SessionRow session, Map<String, Object> values) {
		return new Reply.Redirect(Urls.withQuery(url(), FlowParameters.PAGE, values.isEmpty() ? null
				: this.sealer.seal(PURPOSE, new SealedResult(session.id(), this.clock.millis(), values))));
	}

	private Map<String, Object> resultOf(AccountRequest request) {
		return Requests.field(request.http(), FlowParameters.PAGE)
			.flatMap((sealed) -> this.sealer.open(PURPOSE, sealed, SealedResult.class))
			.filter((result) -> result.session().equals(request.session().id())
					&& this.clock.millis() - result.at() < AccountAction.Result.LIFETIME.toMillis())
			.map(SealedResult::values)
			.orElse(Map.of());
	}

	private record SealedResult(String session, long at, Map<String, Object> values) {
	}

}
