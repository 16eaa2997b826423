package dev.authstarter.console.internal;

import java.util.List;
import java.util.Map;
import java.util.function.Function;

import dev.authstarter.console.AccountSearch;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.internal.LogText;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.AllowImpersonation;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.flow.SessionSubmitGuard;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;

/** The support console, as HTML and as JSON. */
@Controller
record ConsoleController(ConsoleAccess access, AccountFinder finder, AccountDetails details, ConsoleActions actions,
		ConsoleAudit audit, ConsolePages pages, ConsoleUrls urls, SessionSubmitGuard submitGuard) {

	private static final Log logger = LogFactory.getLog(ConsoleController.class);

	@GetMapping(ConsoleUrls.SEARCH)
	Reply search(RouteRequest route) {
		String text = field(route, "q");
		return admit(route, Urls.withQuery(this.urls.search(), "q", text.isEmpty() ? null : text), (actor) -> {
			List<AccountSearch.Match> found = text.isBlank() ? List.of() : this.finder.search(text);
			Map<String, Object> json = Map.of("results", found.stream().limit(AccountFinder.MAX_RESULTS).toList(),
					"more", found.size() > AccountFinder.MAX_RESULTS);
			return Requests.wantsJson(route.request()) ? Reply.json(json)
					: this.pages.withNotice(new Reply.View("console-search", 200, json), "", actor)
						.with("query", text)
						.with("searchable", this.finder.application().isPresent());
		});
	}

	@GetMapping(ConsoleUrls.ACTIVITY)
	Reply activity(RouteRequest route) {
		return admit(route, this.urls.activity(), (actor) -> {
			List<AuthEvent> events = this.audit.activityOf(actor);
			return Requests.wantsJson(route.request()) ? Reply.json(Map.of("history", events))
					: Reply.page("console-activity").with("events", this.pages.rows(events, List.of(actor.subject())));
		});
	}

	/** With an {@code action}, shows the page that confirms that action. */
	@GetMapping(ConsoleUrls.ACCOUNT)
	Reply show(RouteRequest route) {
		return admit(route, accountOrConfirmationUrl(route), (actor) -> {
			TargetAccount target = this.finder.require(field(route, "subject"));
			if (field(route, "action").isEmpty() || Requests.wantsJson(route.request())) {
				return account(target, actor);
			}
			ConsoleAction action = ConsoleAction.of(field(route, "action"));
			this.actions.check(action, target, actor);
			return confirmation(action, target);
		});
	}

	private Reply account(TargetAccount target, StaffSession actor) {
		List<AuthEvent> history = this.audit.view(target, actor);
		Map<String, Object> json = this.details.describe(target, actor.route());
		ConsoleActions.Offer offer = this.actions.offer(target, actor);
		json.put("actions", offer.actions().stream().map(ConsoleAction::id).toList());
		json.put("restriction", offer.restriction());
		json.put("history", history);
		return Requests.wantsJson(actor.http()) ? Reply.json(json)
				: this.pages.withNotice(Reply.page("console-account"), target.subject(), actor)
					.with("account", json)
					.with("buttons", offer.actions().stream().map(ConsoleController::button).toList())
					.with("events", this.pages.rows(history, target.subjects()));
	}

	private static Reply.View confirmation(ConsoleAction action, TargetAccount target) {
		return Reply.page("console-confirm")
			.with("button", button(action))
			.with("account", Map.of("subject", target.subject(), "name", target.name(), "subjects",
					target.knownSubjects(), "addresses", target.account().addresses()));
	}

	private static Map<String, String> button(ConsoleAction action) {
		return Map.of("id", action.id(), "label", action.label());
	}

	@AllowImpersonation
	@PostMapping(ConsoleUrls.ACCOUNT)
	Reply submit(RouteRequest route) {
		if (route.foreign()) {
			throw new ConsoleException(ErrorCodes.CROSS_SITE,
					"That form came from another site, so it was not accepted.");
		}
		// The second click on Impersonate may already carry the impersonation's cookie.
		// ConsoleAccess refuses any other request with it.
		return this.access.impersonator(route)
			.flatMap((actor) -> this.submitGuard.findPreviousReply(actor, route))
			.orElseGet(() -> admit(route, accountOrConfirmationUrl(route),
					(actor) -> this.submitGuard.once(actor.subject(), route, () -> perform(actor))));
	}

	private Reply perform(StaffSession actor) {
		ConsoleAction action = ConsoleAction.of(field(actor.route(), "action"));
		TargetAccount target = this.finder.require(field(actor.route(), "subject"));
		ActionForm form;
		try {
			form = ActionForm.parse(actor.http());
		}
		catch (ConsoleException ex) {
			return ex.showOn(confirmation(action, target).with("typed", Requests.fields(actor.http())));
		}
		return this.actions.perform(action, target, actor, form)
			.<Reply>map((data) -> Reply.download("account.json", data))
			.orElseGet(() -> done(action, target, actor));
	}

	private Reply done(ConsoleAction action, TargetAccount target, StaffSession actor) {
		if (!Requests.isNavigation(actor.http())) {
			return Reply.json(Map.of("done", action.id()));
		}
		return switch (action) {
			case IMPERSONATE -> new Reply.Redirect(this.pages.homeUrl());
			case DELETE -> this.pages.redirectWithNotice(this.urls.search(), action, "", actor);
			default ->
				this.pages.redirectWithNotice(this.urls.account(target.subject()), action, target.subject(), actor);
		};
	}

	@ExceptionHandler
	Reply fail(RuntimeException failure, RouteRequest route) {
		RouteRequest.applyLanguage("en", route.request());
		if (failure instanceof ConsoleException refusal) {
			logger.info("The support console refused a request (%s): %s".formatted(refusal.code(),
					LogText.of(refusal.getMessage())));
		}
		return this.pages.error(failure);
	}

	/** After a step-up, a form is shown again and never submitted by itself. */
	private String accountOrConfirmationUrl(RouteRequest route) {
		return Urls.withQuery(this.urls.account(field(route, "subject")), "action",
				Requests.field(route.request(), "action").orElse(null));
	}

	private Reply admit(RouteRequest route, String returnTo, Function<StaffSession, Reply> handler) {
		RouteRequest.applyLanguage("en", route.request());
		return this.access.admit(route,
				(returnTo.length() <= RedirectTargets.MAX_LENGTH) ? returnTo : this.urls.search(), handler);
	}

	private static String field(RouteRequest route, String name) {
		return Requests.field(route.request(), name).orElse("");
	}

}
