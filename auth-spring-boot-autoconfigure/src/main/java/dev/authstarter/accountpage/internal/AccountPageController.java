package dev.authstarter.accountpage.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.factor.internal.FactorChangeRule;
import dev.authstarter.internal.LogText;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;

/** The account page, as HTML and as JSON. */
@Controller
final class AccountPageController {

	/** Stands for {@code auth.account.path} in the mappings. */
	static final String PATH = "<account>";

	private static final Log logger = LogFactory.getLog(AccountPageController.class);

	private final AccountSessionResolver sessions;

	private final AccountSections sections;

	private final DeferredAccountActions deferred;

	private final AccountPageResponses responses;

	private final FactorChangeRule rule;

	AccountPageController(AccountSessionResolver sessions, AccountSections sections, DeferredAccountActions deferred,
			AccountPageResponses responses, FactorChangeRule rule) {
		this.sessions = sessions;
		this.sections = sections;
		this.deferred = deferred;
		this.responses = responses;
		this.rule = rule;
	}

	@GetMapping(PATH)
	Reply show(RouteRequest route) {
		return this.sessions.forReading(route, this::show,
				(found, any) -> this.responses.unauthenticated(found, route));
	}

	/** With an {@code action}, shows the page that precedes that action. */
	private Reply show(AccountRequest request) {
		if (!Requests.isNavigation(request.http()) || request.http().getMethod().equals("HEAD")) {
			return this.responses.account(request);
		}
		return handleErrors(request,
				() -> Requests.field(request.http(), "flow")
					.map((flowId) -> this.deferred.resume(flowId, request))
					.or(() -> actionOf(request.http()).flatMap((action) -> this.sections.action(action.prompt()))
						.map((action) -> authorize(action, request)
							.orElseGet(() -> this.responses.page(this.sections.prompt(action, request), request))))
					.orElseGet(() -> this.responses.account(request)));
	}

	@PostMapping(PATH)
	Reply submit(RouteRequest route, HttpServletRequest http) {
		if (route.foreign() && Requests.bearerToken(http).isEmpty()) {
			return Reply.error(ErrorCodes.CROSS_SITE);
		}
		AccountAction.Kind kind = actionOf(http).map(AccountAction::kind).orElse(AccountAction.Kind.REVOKE_SESSIONS);
		return this.sessions.forChange(route, kind, (request) -> handleErrors(request, () -> perform(request)),
				(found, any) -> this.responses.unauthenticated(found, route));
	}

	private Reply perform(AccountRequest request) {
		AccountAction action = actionOf(request.http()).orElseThrow(
				() -> new SignInException(ErrorCodes.INVALID_REQUEST, "The form field action is missing or unknown"));
		return authorize(action, request)
			.orElseGet(() -> this.responses.success(action, action.handler().apply(request), request.route()));
	}

	/** Returns the re-authentication challenge, or empty if the session may act. */
	private Optional<Reply> authorize(AccountAction action, AccountRequest request) {
		SessionRow session = request.session();
		if (action.changesCredentials() && !this.rule.canHaveFactors(session)) {
			throw new SignInException(ErrorCodes.NO_LASTING_SUBJECT,
					"Credentials cannot be managed, because the session type '%s' has no @SessionSubject"
						.formatted(session.type()));
		}
		boolean ownSignOut = action.name().equals(DevicesSection.SIGN_OUT) && session.id().equals(request.field("id"));
		return ownSignOut ? Optional.empty() : this.deferred.challenge(action, request);
	}

	/** Shows an error on the page that has the form, or else on the overview. */
	private Reply handleErrors(AccountRequest request, Supplier<Reply> work) {
		try {
			return work.get();
		}
		catch (SignInException ex) {
			logger.info("The account page rejected the action '%s' (%s): %s"
				.formatted(LogText.of(request.field("action")), ex.code(), LogText.of(ex.getMessage())));
			Reply.View error = Reply.page("error").error(ex);
			if (!Requests.isNavigation(request.http())) {
				return error;
			}
			Map<String, Object> values = new HashMap<>(error.model());
			actionOf(request.http()).filter((action) -> action.hasForm() || ex.code().equals(ErrorCodes.INVALID_CODE))
				.ifPresent((action) -> values.putAll(formOf(action, request)));
			return this.responses.afterForm(values, request);
		}
	}

	/** Empty if the form cannot be shown either. */
	private Map<String, Object> formOf(AccountAction action, AccountRequest request) {
		try {
			return (action.changesCredentials() && !this.rule.canHaveFactors(request.session())) ? Map.of()
					: this.sections.prompt(action, request);
		}
		catch (SignInException ex) {
			return Map.of();
		}
	}

	private Optional<AccountAction> actionOf(HttpServletRequest http) {
		return Requests.field(http, "action").flatMap(this.sections::action);
	}

}
