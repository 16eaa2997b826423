package dev.authstarter.emailchange.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.account.AccountSection;

/** The email address on the account page, and the two forms that change it. */
record EmailAccountSection(EmailChangeActions handlers, EmailChangeEligibility eligibility, EmailChangeCodes codes,
		EmailChangeRepository changes) implements AccountSection {

	private static final String BEGIN = "email-begin";

	private static final String CONFIRM = "email-confirm";

	private static final String NEW_EMAIL = "newEmail";

	private static final int MAX_ECHO = 300;

	private static final Set<String> ADDRESS_ERRORS = Set.of(EmailChangeErrors.UNCHANGED, EmailChangeErrors.TAKEN,
			ErrorCodes.NOT_ALLOWED);

	@Override
	public int getOrder() {
		return 4;
	}

	@Override
	public String template() {
		return "account-email";
	}

	@Override
	public List<AccountAction> actions() {
		return List.of(
				AccountAction.form(BEGIN, AccountAction.Kind.CHANGE_CREDENTIALS, "email", null, this.handlers::begin),
				AccountAction.form(CONFIRM, AccountAction.Kind.ROTATE_SESSION, "email", "auth.email-change.done",
						this.handlers::confirm));
	}

	@Override
	public Map<String, ?> json(AccountRequest request) {
		SessionRow session = request.session();
		String email = this.eligibility.currentAddress(session).orElse(null);
		if (email == null) {
			return Map.of("canChangeEmail", false);
		}
		Map<String, Object> json = new HashMap<>(
				Map.of("email", email, "canChangeEmail", this.eligibility.isChangeable(session, email)));
		this.codes.recipient(request)
			.ifPresent((address) -> json.put(EmailChangeActions.PENDING_EMAIL, address.value()));
		this.changes.findBySubject(session.subject()).ifPresent((change) -> json.put("unfinishedEmail", change.to()));
		return json;
	}

	/**
	 * The form for the code if one was sent, as after a failed resend, and else the one
	 * for the address.
	 */
	@Override
	public Map<String, Object> prompt(String action, AccountRequest request) {
		this.eligibility.requireChangeable(request.session());
		Optional<Address> recipient = this.codes.recipient(request);
		Optional<String> typed = Requests.address(request.http(), "email")
			.filter((text) -> Requests.isPost(request.http()) && text.length() <= MAX_ECHO);
		if (recipient.isPresent() && (action.equals(CONFIRM) || typed.flatMap(Address::email).equals(recipient))) {
			return Map.of(EmailChangeActions.PENDING_EMAIL, recipient.get().value());
		}
		if (action.equals(CONFIRM) && this.changes.findBySubject(request.session().subject()).isPresent()) {
			// The overview offers to finish it.
			return Map.of();
		}
		return Map.of(NEW_EMAIL, typed.or(() -> recipient.map(Address::value)).orElse(""));
	}

	@Override
	public Optional<Reply.View> pageFor(Map<String, Object> values, AccountRequest request) {
		if (values.containsKey(EmailChangeActions.PENDING_EMAIL)) {
			return Optional.of(new Reply.View("account-email-verify", 200, values));
		}
		if (!values.containsKey(NEW_EMAIL)) {
			return Optional.empty();
		}
		Reply.View form = new Reply.View("account-email-change", 200, values);
		return Optional.of((values.get("error") instanceof String error && ADDRESS_ERRORS.contains(error))
				? form.with("errorField", "address") : form);
	}

}
