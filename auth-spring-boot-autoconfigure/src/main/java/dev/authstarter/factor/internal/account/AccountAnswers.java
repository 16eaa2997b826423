package dev.authstarter.factor.internal.account;

import java.util.HashMap;
import java.util.Map;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.web.internal.page.Problems;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;

/** Answers the account page's requests, with a page, a redirect to one, or JSON. */
public final class AccountAnswers {

	private final AccountView view;

	private final Results results;

	private final ShownCodes codes;

	private final Site site;

	public AccountAnswers(AccountView view, Results results, ShownCodes codes, Site site) {
		this.view = view;
		this.results = results;
		this.codes = codes;
		this.site = site;
	}

	Reply account(SessionRow row, Visit visit) {
		HttpServletRequest request = visit.request();
		return Requests.wantsJson(request) ? Reply.json(this.view.json(row, visit.locale()))
				: page(row, this.codes.filter(this.results.of(row, request), row, request), visit);
	}

	/** The page that says what an action will destroy, and has the form for it. */
	Reply confirmation(AccountAction action, SessionRow row, Visit visit) {
		return page(row, Map.of("confirm", action.field(), "id", Requests.field(visit.request(), "id").orElse("")),
				visit);
	}

	Reply done(AccountAction action, ActionResult result, Visit visit) {
		SessionRow row = result.session();
		if (!Requests.isNavigation(visit.request())) {
			return Reply.json(result.values().isEmpty() ? this.view.json(row, visit.locale()) : result.values());
		}
		Map<String, Object> values = new HashMap<>(result.values());
		values.remove("token");
		action.doneText().ifPresent((text) -> values.put("done", text));
		if (action.turnsFactorOn()) {
			values.put("endedSessions", true);
		}
		return result.values().isEmpty() ? this.results.redirect(row, values) : afterForm(row, values, visit);
	}

	Reply afterForm(SessionRow row, Map<String, Object> values, Visit visit) {
		if (Requests.isBrowserNavigation(visit.request())) {
			return this.results.redirect(row, values);
		}
		try {
			return page(row, values, visit);
		}
		catch (StoreUnavailableException ex) {
			// The result may be recovery codes, which are shown only once.
			return this.results.redirect(row, values);
		}
	}

	Reply page(SessionRow row, Map<String, Object> values, Visit visit) {
		Reply.View account = this.view.page(row, visit.locale())
			.with("action", this.results.url())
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
		return (values.containsKey(ShownCodes.CODES) || values.containsKey(ShownCodes.HIDDEN)) ? "account-codes"
				: "account";
	}

	Reply withoutSession(RequestSession found, HttpServletRequest request) {
		if (Requests.isNavigation(request) && !found.bearer()) {
			return new Reply.Redirect(
					Urls.withQuery(this.site.signInUrl(), RedirectTargets.PARAMETER, this.results.url()));
		}
		return new Reply.Entity(ResponseEntity.status(HttpStatus.UNAUTHORIZED)
			.header(HttpHeaders.WWW_AUTHENTICATE, "Bearer")
			.contentType(MediaType.APPLICATION_PROBLEM_JSON)
			.body(Problems.json(401, "no_session", "This needs a valid session. Sign in at " + this.site.signInUrl(),
					Map.of())));
	}

}
