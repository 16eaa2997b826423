package dev.authstarter.accountpage.internal;

import java.util.HashMap;
import java.util.Map;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.mfa.internal.RecoveryCodesDisplay;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.web.internal.page.ProblemResponses;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;

/** Answers the account page's requests, with a page, a redirect to one, or JSON. */
public final class AccountPageResponses {

	private final AccountView view;

	private final AccountPageUrls urls;

	private final RecoveryCodesDisplay codes;

	private final Site site;

	public AccountPageResponses(AccountView view, AccountPageUrls urls, RecoveryCodesDisplay codes, Site site) {
		this.view = view;
		this.urls = urls;
		this.codes = codes;
		this.site = site;
	}

	Reply account(SessionRow row, RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		return Requests.wantsJson(request) ? Reply.json(this.view.json(row, routeRequest.locale()))
				: page(row, this.codes.filter(this.urls.of(row, request), row, request), routeRequest);
	}

	/** The page that says what an action will destroy, and has the form for it. */
	Reply confirmation(BuiltInAccountAction action, SessionRow row, RouteRequest routeRequest) {
		return page(row,
				Map.of("confirm", action.field(), "id", Requests.field(routeRequest.request(), "id").orElse("")),
				routeRequest);
	}

	Reply done(BuiltInAccountAction action, ActionResult result, RouteRequest routeRequest) {
		SessionRow row = result.session();
		if (!Requests.isNavigation(routeRequest.request())) {
			return Reply.json(result.values().isEmpty() ? this.view.json(row, routeRequest.locale()) : result.values());
		}
		Map<String, Object> values = new HashMap<>(result.values());
		values.remove("token");
		action.doneText().ifPresent((text) -> values.put("done", text));
		if (action.turnsFactorOn()) {
			values.put("endedSessions", true);
		}
		return result.values().isEmpty() ? this.urls.redirect(row, values) : afterForm(row, values, routeRequest);
	}

	Reply afterForm(SessionRow row, Map<String, Object> values, RouteRequest routeRequest) {
		if (Requests.isBrowserNavigation(routeRequest.request())) {
			return this.urls.redirect(row, values);
		}
		try {
			return page(row, values, routeRequest);
		}
		catch (StoreUnavailableException ex) {
			// The result may be recovery codes, which are shown only once.
			return this.urls.redirect(row, values);
		}
	}

	Reply page(SessionRow row, Map<String, Object> values, RouteRequest routeRequest) {
		Reply.View account = this.view.page(row, routeRequest.locale())
			.with("action", this.urls.url())
			.with("logoutUrl", this.site.route("/logout"));
		Map<String, Object> model = new HashMap<>(account.model());
		model.putAll(values);
		Reply.View page = new Reply.View(templateFor(values), 200, model);
		return (values.get("error") instanceof String code) ? page.error(code) : page;
	}

	private static String templateFor(Map<String, Object> values) {
		if (values.containsKey("uri")) {
			return "account-app";
		}
		if (values.containsKey("confirm")) {
			return "account-confirm";
		}
		return (values.containsKey(RecoveryCodesDisplay.CODES) || values.containsKey(RecoveryCodesDisplay.HIDDEN))
				? "account-codes" : "account";
	}

	Reply withoutSession(RequestSession found, HttpServletRequest request) {
		if (Requests.isNavigation(request) && !found.bearer()) {
			return new Reply.Redirect(
					Urls.withQuery(this.site.signInUrl(), RedirectTargets.PARAMETER, this.urls.url()));
		}
		return new Reply.Entity(ResponseEntity.status(HttpStatus.UNAUTHORIZED)
			.header(HttpHeaders.WWW_AUTHENTICATE, "Bearer")
			.contentType(MediaType.APPLICATION_PROBLEM_JSON)
			.body(ProblemResponses.json(401, "no_session",
					"This needs a valid session. Sign in at " + this.site.signInUrl(), Map.of())));
	}

}
