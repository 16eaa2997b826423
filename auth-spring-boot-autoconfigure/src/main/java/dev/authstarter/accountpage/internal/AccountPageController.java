package dev.authstarter.accountpage.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.LogText;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.mfa.internal.MfaAccountSection;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;

/** The account page, for browsers and as JSON. */
@Controller
public final class AccountPageController {

	/** The name that the mappings give for {@code auth.account.path}. */
	public static final String PATH = "<account>";

	private static final Log logger = LogFactory.getLog(AccountPageController.class);

	private final AccountSessionResolver sessions;

	private final MfaAccountSection mfaAccountSection;

	private final SessionActions sessionActions;

	private final DeferredAccountActions postponed;

	private final AccountPageResponses responses;

	private final SessionCodec codec;

	public AccountPageController(AccountSessionResolver sessions, MfaAccountSection mfaAccountSection,
			SessionActions sessionActions, DeferredAccountActions postponed, AccountPageResponses responses,
			SessionCodec codec) {
		this.sessions = sessions;
		this.mfaAccountSection = mfaAccountSection;
		this.sessionActions = sessionActions;
		this.postponed = postponed;
		this.responses = responses;
		this.codec = codec;
	}

	/** With an {@code action}, it is the page that asks before that action. */
	@GetMapping(PATH)
	Reply show(RouteRequest routeRequest, HttpServletRequest request) {
		return this.sessions.forReading(routeRequest, (row) -> {
			if (!Requests.isNavigation(request) || request.getMethod().equals("HEAD")) {
				return this.responses.account(row, routeRequest);
			}
			return refusing(row, routeRequest,
					() -> Requests.field(request, "flow")
						.map((flow) -> this.postponed.resume(flow, row, routeRequest))
						.or(() -> actionOf(request).flatMap(BuiltInAccountAction::page)
							.map((action) -> ask(action, row, routeRequest)))
						.orElseGet(() -> this.responses.account(row, routeRequest)));
		});
	}

	private Reply ask(BuiltInAccountAction action, SessionRow row, RouteRequest routeRequest) {
		return refusal(action, row, routeRequest).orElseGet(() -> (action == BuiltInAccountAction.TOTP_BEGIN)
				? this.responses.page(row, this.mfaAccountSection.setUp(row), routeRequest)
				: this.responses.confirmation(action, row, routeRequest));
	}

	@PostMapping(PATH)
	Reply act(RouteRequest routeRequest, HttpServletRequest request) {
		if (routeRequest.foreign() && Requests.bearerToken(request).isEmpty()) {
			return Reply.error(ErrorCodes.CROSS_SITE);
		}
		return this.sessions.forChange(routeRequest, (row) -> refusing(row, routeRequest, () -> {
			BuiltInAccountAction action = actionOf(request)
				.orElseThrow(() -> new SignInException(ErrorCodes.INVALID_REQUEST,
						"The form field action is missing or unknown"));
			return refusal(action, row, routeRequest).orElseGet(() -> run(action, row, routeRequest));
		}));
	}

	private Optional<Reply> refusal(BuiltInAccountAction action, SessionRow row, RouteRequest routeRequest) {
		if (action.changesFactors() && !this.codec.hasStableSubject(row)) {
			throw new SignInException(ErrorCodes.NO_LASTING_SUBJECT,
					"The session type '%s' has no @SessionSubject".formatted(row.type()));
		}
		boolean endsOwnSession = action == BuiltInAccountAction.SIGN_OUT && row.id().equals(idOf(routeRequest));
		return endsOwnSession ? Optional.empty() : this.postponed.postpone(action, row, routeRequest);
	}

	private Reply run(BuiltInAccountAction action, SessionRow row, RouteRequest routeRequest) {
		if (action == BuiltInAccountAction.PASSKEY_OPTIONS) {
			return this.mfaAccountSection.passkeyOptions(row);
		}
		if (action.changesFactors()) {
			return this.responses.done(action, this.mfaAccountSection.run(action, row, routeRequest), routeRequest);
		}
		this.sessionActions.run(action, row, idOf(routeRequest));
		return this.responses.done(action, new ActionResult(row, Map.of()), routeRequest);
	}

	/** Shows a refusal on the page. A wrong code leaves the QR code standing. */
	private Reply refusing(SessionRow row, RouteRequest routeRequest, Supplier<Reply> work) {
		try {
			return work.get();
		}
		catch (SignInException ex) {
			logger.info("The account page refused '%s' (%s): %s".formatted(
					LogText.of(routeRequest.request().getParameter("action")), ex.code(), LogText.of(ex.getMessage())));
			if (!Requests.isNavigation(routeRequest.request())) {
				return Reply.page("error").error(ex);
			}
			Map<String, Object> values = new HashMap<>(
					ex.code().equals(ErrorCodes.INVALID_CODE) ? this.mfaAccountSection.setUp(row) : Map.of());
			values.put("error", ex.code());
			return this.responses.afterForm(row, values, routeRequest);
		}
	}

	private static Optional<BuiltInAccountAction> actionOf(HttpServletRequest request) {
		return Requests.field(request, "action").flatMap(BuiltInAccountAction::of);
	}

	private static String idOf(RouteRequest routeRequest) {
		return Requests.field(routeRequest.request(), "id").orElse("");
	}

}
