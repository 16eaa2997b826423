package dev.authstarter.issuer.consent.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import org.jspecify.annotations.Nullable;

/**
 * Applies the user's decision when a client's flow ends: it reports a denial, or stores a
 * third-party client's consent.
 */
record ConsentCompletion(ClientFlowHandler next, ConsentService consents, SessionRevoker revoker,
		AuthEvents events) implements ClientFlowHandler {

	@Override
	public Reply onSuccess(Map<String, String> clientRequest, SessionRequest sessionRequest, SessionRow.Source source,
			Consumer<SessionRow> beforeIssue) {
		Grant grant = new Grant(clientRequest);
		if (ConsentAttributes.DENY.equals(grant.get(ConsentAttributes.DECISION))) {
			return this.next.onError(clientRequest, ErrorCodes.ACCESS_DENIED, null);
		}
		if (!grant.isThirdParty()) {
			return this.next.onSuccess(clientRequest, sessionRequest, source, beforeIssue);
		}
		String subject = Objects.requireNonNull(sessionRequest.subject());
		if (grant.has(ConsentAttributes.DECISION)) {
			this.consents.save(subject, grant);
			this.events.success(AuthEvent.CONSENT_GIVEN)
				.subject(subject)
				.clientId(grant.clientId())
				.provider(source.provider())
				.publish();
		}
		this.consents.indexForSessionOwner(subject, grant);
		List<SessionRow> issued = new ArrayList<>(1);
		Reply reply = this.next.onSuccess(clientRequest, sessionRequest, source, beforeIssue.andThen(issued::add));
		issued.forEach((row) -> requireConsent(row, grant));
		return reply;
	}

	/** A concurrent revocation of the consent may have missed the new session. */
	private void requireConsent(SessionRow row, Grant grant) {
		boolean consented = false;
		try {
			consented = this.consents.confirm(row, grant);
		}
		finally {
			if (!consented) {
				this.revoker.revokeSessionOnly(row.id(), SessionRevokedEvent.Reason.REVOKED);
			}
		}
		if (!consented) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED, "The user revoked consent during the sign-in");
		}
	}

	@Override
	public void onSessionConfirmed(Map<String, String> clientRequest, SessionRow row) {
		this.next.onSessionConfirmed(clientRequest, row);
	}

	/**
	 * An error can be provoked without any user interaction, so redirecting it to a
	 * dynamic client would be an open redirect (RFC 9700 §4.11.2).
	 */
	@Override
	public Reply onError(Map<String, String> clientRequest, String code, @Nullable String reason) {
		if (!new Grant(clientRequest).has(ConsentAttributes.DYNAMIC_CLIENT)) {
			return this.next.onError(clientRequest, code, reason);
		}
		Reply.View page = Reply.error(code).with("beginAtClient", true);
		return (reason != null) ? page.with("reason", reason) : page;
	}

}
