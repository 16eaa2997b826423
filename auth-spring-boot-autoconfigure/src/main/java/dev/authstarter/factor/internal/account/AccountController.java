package dev.authstarter.factor.internal.account;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.LogText;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;

/** The account page, for browsers and as JSON. */
@Controller
public final class AccountController {

	/** The name that the mappings give for {@code auth.account.path}. */
	public static final String PLACE = "<account>";

	private static final Log logger = LogFactory.getLog(AccountController.class);

	private final AccountSessions sessions;

	private final FactorActions factorActions;

	private final SessionActions sessionActions;

	private final PostponedActions postponed;

	private final AccountAnswers answers;

	private final SessionCodec codec;

	public AccountController(AccountSessions sessions, FactorActions factorActions, SessionActions sessionActions,
			PostponedActions postponed, AccountAnswers answers, SessionCodec codec) {
		this.sessions = sessions;
		this.factorActions = factorActions;
		this.sessionActions = sessionActions;
		this.postponed = postponed;
		this.answers = answers;
		this.codec = codec;
	}

	/** With an {@code action}, it is the page that asks before that action. */
	@GetMapping(PLACE)
	Reply show(Visit visit, HttpServletRequest request) {
		return this.sessions.forReading(visit, (row) -> {
			if (!Requests.isNavigation(request) || request.getMethod().equals("HEAD")) {
				return this.answers.account(row, visit);
			}
			return refusing(row, visit, () -> Requests.field(request, "flow")
				.map((flow) -> this.postponed.resume(flow, row, visit))
				.or(() -> actionOf(request).flatMap(AccountAction::page).map((action) -> ask(action, row, visit)))
				.orElseGet(() -> this.answers.account(row, visit)));
		});
	}

	private Reply ask(AccountAction action, SessionRow row, Visit visit) {
		return refusal(action, row, visit).orElseGet(() -> (action == AccountAction.TOTP_BEGIN)
				? this.answers.page(row, this.factorActions.setUp(row), visit)
				: this.answers.confirmation(action, row, visit));
	}

	@PostMapping(PLACE)
	Reply act(Visit visit, HttpServletRequest request) {
		if (visit.foreign() && Requests.bearerToken(request).isEmpty()) {
			return Reply.error(ErrorCodes.CROSS_SITE);
		}
		return this.sessions.forChange(visit, (row) -> refusing(row, visit, () -> {
			AccountAction action = actionOf(request).orElseThrow(() -> new SignInException(ErrorCodes.INVALID_REQUEST,
					"The form field action is missing or unknown"));
			return refusal(action, row, visit).orElseGet(() -> run(action, row, visit));
		}));
	}

	private Optional<Reply> refusal(AccountAction action, SessionRow row, Visit visit) {
		if (action.changesFactors() && !this.codec.hasLastingSubject(row)) {
			throw new SignInException(ErrorCodes.NO_LASTING_SUBJECT,
					"The session type '%s' has no @SessionSubject".formatted(row.type()));
		}
		boolean endsOwnSession = action == AccountAction.SIGN_OUT && row.id().equals(idOf(visit));
		return endsOwnSession ? Optional.empty() : this.postponed.postpone(action, row, visit);
	}

	private Reply run(AccountAction action, SessionRow row, Visit visit) {
		if (action == AccountAction.PASSKEY_OPTIONS) {
			return this.factorActions.passkeyOptions(row);
		}
		if (action.changesFactors()) {
			return this.answers.done(action, this.factorActions.run(action, row, visit), visit);
		}
		this.sessionActions.run(action, row, idOf(visit));
		return this.answers.done(action, new ActionResult(row, Map.of()), visit);
	}

	/** Shows a refusal on the page. A wrong code leaves the QR code standing. */
	private Reply refusing(SessionRow row, Visit visit, Supplier<Reply> work) {
		try {
			return work.get();
		}
		catch (SignInException ex) {
			logger.info("The account page refused '%s' (%s): %s"
				.formatted(LogText.of(visit.request().getParameter("action")), ex.code(), LogText.of(ex.getMessage())));
			if (!Requests.isNavigation(visit.request())) {
				return Reply.page("error").error(ex);
			}
			Map<String, Object> values = new HashMap<>(
					ex.code().equals(ErrorCodes.INVALID_CODE) ? this.factorActions.setUp(row) : Map.of());
			values.put("error", ex.code());
			return this.answers.afterForm(row, values, visit);
		}
	}

	private static Optional<AccountAction> actionOf(HttpServletRequest request) {
		return Requests.field(request, "action").flatMap(AccountAction::of);
	}

	private static String idOf(Visit visit) {
		return Requests.field(visit.request(), "id").orElse("");
	}

}
