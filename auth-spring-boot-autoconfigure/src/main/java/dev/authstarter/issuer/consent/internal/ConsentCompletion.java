package dev.authstarter.issuer.consent.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import org.jspecify.annotations.Nullable;

/**
 * Ends the flows of third parties and devices by what the person answered. The owner's
 * other clients go straight through.
 */
public final class ConsentCompletion implements ClientFlowHandler {

	private final ClientFlowHandler redirects;

	private final Optional<? extends ClientFlowHandler> devices;

	private final ConsentService consents;

	private final SessionRepository sessions;

	public ConsentCompletion(ClientFlowHandler redirects, Optional<? extends ClientFlowHandler> devices,
			ConsentService consents, SessionRepository sessions) {
		this.redirects = redirects;
		this.devices = devices;
		this.consents = consents;
		this.sessions = sessions;
	}

	@Override
	public Reply onSuccess(Map<String, String> clientRequest, SessionRequest sessionRequest, SessionRow.Source source,
			Consumer<SessionRow> beforeIssue) {
		Grant grant = new Grant(clientRequest);
		if (!grant.isThirdParty() && !grant.has(ConsentAttributes.DEVICE_AUTHORIZATION)) {
			return this.redirects.onSuccess(clientRequest, sessionRequest, source, beforeIssue);
		}
		if (ConsentAttributes.DENY.equals(grant.get(ConsentAttributes.DECISION))) {
			return delegateFor(grant).onError(clientRequest, ErrorCodes.ACCESS_DENIED, null);
		}
		String subject = Objects.requireNonNull(sessionRequest.subject());

		if (!grant.isThirdParty()) {
			return delegateFor(grant).onSuccess(clientRequest, sessionRequest, source, beforeIssue);
		}
		if (grant.has(ConsentAttributes.DECISION)) {
			this.consents.save(subject, grant);
		}
		this.consents.indexForSessionOwner(subject, grant);
		List<SessionRow> issued = new ArrayList<>(1);
		Reply reply = delegateFor(grant).onSuccess(
				grant.has(ConsentAttributes.DEVICE_AUTHORIZATION) ? clientRequest
						: ConsentAttributes.removeFrom(grant).values(),
				sessionRequest, source, beforeIssue.andThen(issued::add));
		issued.forEach((row) -> confirm(row, grant));
		return reply;
	}

	@Override
	public void onSessionConfirmed(Map<String, String> clientRequest, SessionRow row) {
		delegateFor(new Grant(clientRequest)).onSessionConfirmed(clientRequest, row);
	}

	/** A removal that ran meanwhile could not yet see this session. */
	private void confirm(SessionRow row, Grant grant) {
		boolean stands = false;
		try {
			stands = this.consents.confirm(row, grant);
		}
		finally {
			if (!stands) {
				this.sessions.revokeSessionOnly(row.id(), SessionRevokedEvent.Reason.REVOKED);
			}
		}
		if (!stands) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED, "The person has withdrawn their consent meanwhile");
		}
	}

	/**
	 * A failure can be brought about without a word from the person, so it leads to no
	 * stranger's address.
	 */
	@Override
	public Reply onError(Map<String, String> clientRequest, String code, @Nullable String reason) {
		Grant grant = new Grant(clientRequest);
		if (!grant.has(ConsentAttributes.DYNAMIC_CLIENT)) {
			return delegateFor(grant).onError(clientRequest, code, reason);
		}
		Reply.View page = Reply.error(code).with("beginAtClient", true);
		return (reason != null) ? page.with("reason", reason) : page;
	}

	private ClientFlowHandler delegateFor(Grant grant) {
		return grant.has(ConsentAttributes.DEVICE_AUTHORIZATION)
				? this.devices.orElseThrow(() -> new SignInException(ErrorCodes.FLOW_EXPIRED, "The device flow is off"))
				: this.redirects;
	}

}
