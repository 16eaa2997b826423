package dev.authstarter.console.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.handler.FlowFailureHandler;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.PageContext;
import dev.authstarter.web.PageCustomizer;
import dev.authstarter.web.internal.account.DeviceNames;
import dev.authstarter.web.internal.page.PageMessages;
import dev.authstarter.web.internal.page.ProblemResponses;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.core.env.Environment;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;

/** Builds the responses that the console's controller and its access check share. */
final class ConsolePages implements PageCustomizer {

	private static final String DONE = "done";

	private final Site site;

	private final ConsoleUrls urls;

	private final Sealer sealer;

	private final DeviceNames devices;

	private final AccountResolver accounts;

	private final String accountPath;

	ConsolePages(Site site, ConsoleUrls urls, Sealer sealer, PageMessages messages, AccountResolver accounts,
			Environment environment) {
		this.site = site;
		this.urls = urls;
		this.sealer = sealer;
		this.accounts = accounts;
		this.devices = new DeviceNames(messages);
		this.accountPath = environment.getProperty("auth.account.path", site.basePath() + "/account").strip();
	}

	@Override
	public void customize(PageContext page) {
		if (page.name().startsWith("console-")) {
			page.model().put("urls", this.urls);
			page.addSection(PageContext.Slot.HEAD, "console-style");
			page.addSection(PageContext.Slot.BODY_END, "account-dates");
		}
	}

	String homeUrl() {
		return this.site.url("/");
	}

	List<EventRow> rows(List<AuthEvent> events, List<String> ownSubjects) {
		Map<String, EventRow.Party> parties = new HashMap<>();
		Function<String, EventRow.Party> partyOf = (subject) -> parties.computeIfAbsent(subject,
				(key) -> EventRow.Party.of(key, this.accounts));
		return events.stream().map((event) -> EventRow.of(event, ownSubjects, this.devices, partyOf)).toList();
	}

	/** The notice is encrypted, so that no link can claim that an action has happened. */
	Reply redirectWithNotice(String url, ConsoleAction action, String subject, StaffSession actor) {
		return new Reply.Redirect(Urls.withQuery(url, DONE, this.sealer.seal(purpose(subject, actor), action.id())));
	}

	Reply.View withNotice(Reply.View page, String subject, StaffSession actor) {
		return Requests.field(actor.http(), DONE)
			.flatMap((sealed) -> this.sealer.open(purpose(subject, actor), sealed, String.class))
			.map((action) -> page.with(DONE, action))
			.orElse(page);
	}

	private static String purpose(String subject, StaffSession actor) {
		return "console notice " + Json.write(List.of(actor.subject(), subject));
	}

	Reply unauthenticated(RequestSession found, HttpServletRequest request, String returnTo) {
		if (Requests.isNavigation(request) && !found.bearer()) {
			return new Reply.Redirect(Urls.withQuery(this.site.signInUrl(), RedirectTargets.PARAMETER, returnTo));
		}
		return new Reply.Entity(ResponseEntity.status(HttpStatus.UNAUTHORIZED)
			.contentType(MediaType.APPLICATION_PROBLEM_JSON)
			.body(ProblemResponses.json(401, "no_session",
					"Authentication is required. Sign in at " + this.site.signInUrl(), Map.of())));
	}

	Reply impersonating() {
		return ConsoleException
			.forbidden("You are impersonating a user. Stop impersonating to use the support console.")
			.showOn(Reply.page("console-error"));
	}

	Reply factorRequired(String returnTo) {
		return new Reply.View("console-setup", HttpStatus.FORBIDDEN.value(), Map.of("error", "factor_required",
				"reason",
				"The support console needs a sign-in with a passkey or an authenticator app, and your account has neither.",
				"setupUrl", this.site.url(this.accountPath), "retry", returnTo));
	}

	/** The starter's own error texts speak of signing in, and are translated. */
	Reply error(RuntimeException failure) {
		if (failure instanceof ConsoleException refusal) {
			return refusal.showOn(Reply.page("console-error"));
		}
		// This also logs the failure.
		Reply.View generic = FlowFailureHandler.page(failure, null);
		return new Reply.View("console-error", generic.status(), generic.model()).withDefault("reason",
				(generic.status() >= 500)
						? "The request failed, and an action may have been left incomplete. It is safe to repeat."
						: "The request was refused. The application's log has the cause.");
	}

}
