package dev.authstarter.web.internal.reauthentication;

import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.internal.flow.ClientFlows;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.Reauthentication;

/** Finds the account that is to re-authenticate. */
public final class SessionAccounts {

	private final SessionRows rows;

	private final SessionCodec codec;

	public SessionAccounts(SessionRows rows, SessionCodec codec) {
		this.rows = rows;
		this.codec = codec;
	}

	/** That of the session in the browser's cookie. */
	Optional<SessionAccount> of(RequestSession found) {
		return (found.bearer() ? Optional.<VerifiedSession<?>>empty() : found.decided())
			.map((session) -> this.rows.find(session.id())
				.map((stored) -> SessionAccount.of(stored.row(), this.codec))
				.orElseGet(() -> SessionAccount.of(session, this.codec)));
	}

	/**
	 * A client that names an account is shown only what its own session holds, whoever is
	 * signed in here.
	 */
	Optional<SessionAccount> of(FlowState flow, RequestSession found) {
		if (!flow.namesAccount()) {
			return of(found);
		}
		String subject = flow.asked(ClientFlows.SUBJECT);
		Stream<SessionRow> named = (subject != null) ? this.rows.rowsOf(subject)
				: this.rows.find(flow.errand().parameters().getOrDefault(Reauthentication.SESSION_PARAMETER, ""))
					.map(SessionRows.Stored::row)
					.stream();
		return named.filter((row) -> Objects.equals(row.source().clientId(), flow.asked(ClientFlows.CLIENT_ID)))
			.max(Comparator.comparingLong(SessionRow::createdAt))
			.map((row) -> SessionAccount.of(row, this.codec));
	}

	boolean hasLastingSubject(SessionAccount account) {
		return !this.codec.isHash(account.subject());
	}

}
