package dev.authstarter.emailchange.internal;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionLineages;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.completion.AllowedEmails;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;

/** Handles {@code email-begin} and {@code email-confirm}. */
final class EmailChangeActions {

	static final String PENDING_EMAIL = "pendingEmail";

	private final EmailChangeEligibility eligibility;

	private final EmailChangeCodes codes;

	private final EmailChangeRepository changes;

	private final EmailChangeService service;

	private final EmailChangeSessions sessions;

	private final AuthEvents events;

	private final AllowedEmails allowed;

	EmailChangeActions(EmailChangeEligibility eligibility, EmailChangeCodes codes, EmailChangeRepository changes,
			EmailChangeService service, EmailChangeSessions sessions, AuthEvents events, AuthProperties properties) {
		this.eligibility = eligibility;
		this.codes = codes;
		this.changes = changes;
		this.service = service;
		this.sessions = sessions;
		this.events = events;
		this.allowed = new AllowedEmails(properties.allowedEmails());
	}

	/** The response is the same whether or not the new address has an account. */
	AccountAction.Result begin(AccountRequest request) {
		SessionRow session = request.session();
		String from = this.eligibility.requireChangeable(session);
		Address to = Requests.address(request.http(), "email")
			.flatMap(Address::email)
			.filter((address) -> this.eligibility.accepts(session, from, address))
			.orElseThrow(() -> new SignInException(EmailChangeErrors.INVALID_EMAIL,
					"The new email address is missing or malformed, is in the domain of an enterprise connection, or email-domains or an AddressPolicy refuses it"));
		if (this.changes.findBySubject(session.subject()).isEmpty()) {
			requireDifferent(from, to);
		}
		boolean resend = this.codes.recipient(request).filter(to::equals).isPresent();
		this.codes.send(request, to);
		return new AccountAction.Result(session, Map.of(PENDING_EMAIL, to.value(), "resend", resend));
	}

	AccountAction.Result confirm(AccountRequest request) {
		SessionRow session = request.session();
		Optional<String> recipient = this.codes.recipient(request).map(Address::value);
		Optional<EmailChange> unfinished = this.changes.findBySubject(session.subject());
		String to = recipient.or(() -> unfinished.map(EmailChange::to)).orElse(null);
		try {
			// The address of an unfinished change is verified already, and its code
			// spent.
			EmailChange change = unfinished.filter((found) -> found.to().equals(to))
				.orElseGet(() -> verifyAndStart(request, unfinished));
			complete(change, request);
			return this.sessions.rotate(request, change.to());
		}
		catch (RuntimeException ex) {
			this.events.failure(AuthEvent.EMAIL_CHANGED, ErrorCodes.of(ex))
				.subject(session.subject())
				.sessionId(session.id())
				.address(to)
				.publish();
			throw ex;
		}
	}

	private EmailChange verifyAndStart(AccountRequest request, Optional<EmailChange> earlier) {
		String current = this.eligibility.requireChangeable(request.session());
		Address to = this.codes.verify(request);
		this.allowed.require(to.value());
		String from = earlier.map((change) -> completeOrCancel(change, request)).orElse(current);
		requireDifferent(from, to);
		EmailChange change = EmailChange.of(request.session(), from, to.value(), request.locale());
		this.service.start(change);
		return change;
	}

	/**
	 * Makes way for a change to another address. Returns the address that the account has
	 * now.
	 */
	private String completeOrCancel(EmailChange change, AccountRequest request) {
		try {
			complete(change, request);
			return change.to();
		}
		catch (SignInException ex) {
			this.changes.remove(change);
			return change.from();
		}
	}

	private void complete(EmailChange change, AccountRequest request) {
		this.codes.discard(request);
		this.service.accept(change);
		this.service.finish(change, SessionLineages.of(request.session().id()));
	}

	private static void requireDifferent(String from, Address to) {
		if (from.equals(to.value())) {
			throw new SignInException(EmailChangeErrors.UNCHANGED, "The new email address is the current one");
		}
	}

}
