package dev.authstarter.issuer.internal.consent;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

import dev.authstarter.issuer.internal.authorize.Asking;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Admission;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.flow.ClientFlows;
import org.jspecify.annotations.Nullable;

/**
 * Ends the flows of third parties and devices by what the person answered. The owner's
 * other clients go straight through.
 */
public final class AskedFlows implements ClientFlows {

	private final ClientFlows redirects;

	private final Optional<? extends ClientFlows> devices;

	private final Consents consents;

	private final SessionRows rows;

	public AskedFlows(ClientFlows redirects, Optional<? extends ClientFlows> devices, Consents consents,
			SessionRows rows) {
		this.redirects = redirects;
		this.devices = devices;
		this.consents = consents;
		this.rows = rows;
	}

	@Override
	public Reply admit(Map<String, String> clientRequest, Admission admission, SessionRow.Source source,
			Consumer<SessionRow> beforeIssue) {
		Grant asked = new Grant(clientRequest);
		if (!asked.isThirdParty() && !asked.has(Asking.DEVICE)) {
			return this.redirects.admit(clientRequest, admission, source, beforeIssue);
		}
		if (Asking.DENY.equals(asked.get(Asking.ANSWER))) {
			return wayOf(asked).refuse(clientRequest, ErrorCodes.ACCESS_DENIED, null);
		}
		String subject = Objects.requireNonNull(admission.subject());

		if (!asked.isThirdParty()) {
			return wayOf(asked).admit(clientRequest, admission, source, beforeIssue);
		}
		if (asked.has(Asking.ANSWER)) {
			this.consents.give(subject, asked);
		}
		this.consents.noteForSessionOwner(subject, asked);
		List<SessionRow> issued = new ArrayList<>(1);
		Reply reply = wayOf(asked).admit(asked.has(Asking.DEVICE) ? clientRequest : Asking.without(asked).values(),
				admission, source, beforeIssue.andThen(issued::add));
		issued.forEach((row) -> confirm(row, asked));
		return reply;
	}

	@Override
	public void handOver(Map<String, String> clientRequest, SessionRow row) {
		wayOf(new Grant(clientRequest)).handOver(clientRequest, row);
	}

	/** A removal that ran meanwhile could not yet see this session. */
	private void confirm(SessionRow row, Grant asked) {
		boolean stands = false;
		try {
			stands = this.consents.confirm(row, asked);
		}
		finally {
			if (!stands) {
				this.rows.revokeAlone(row.id(), SessionRevokedEvent.Reason.REVOKED);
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
	public Reply refuse(Map<String, String> clientRequest, String code, @Nullable String reason) {
		Grant asked = new Grant(clientRequest);
		if (!asked.has(Asking.STRANGER)) {
			return wayOf(asked).refuse(clientRequest, code, reason);
		}
		Reply.View page = Reply.error(code).with("beginAtClient", true);
		return (reason != null) ? page.with("reason", reason) : page;
	}

	private ClientFlows wayOf(Grant asked) {
		return asked.has(Asking.DEVICE)
				? this.devices.orElseThrow(() -> new SignInException(ErrorCodes.FLOW_EXPIRED, "The device flow is off"))
				: this.redirects;
	}

}
