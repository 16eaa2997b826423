package dev.authstarter.web.internal.reauthentication;

import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.Reauthentication;

/** Finds the account that is to re-authenticate. */
public final class SessionAccountResolver {

	private final SessionRepository sessions;

	private final SessionCodec codec;

	public SessionAccountResolver(SessionRepository sessions, SessionCodec codec) {
		this.sessions = sessions;
		this.codec = codec;
	}

	/** The account of the session cookie. Bearer tokens are ignored. */
	Optional<SessionAccount> of(RequestSession found) {
		if (found.bearer()) {
			return Optional.empty();
		}
		return found.sessionOrThrow()
			.map((session) -> this.sessions.findById(session.id())
				.map((row) -> SessionAccount.of(row, this.codec))
				.orElseGet(() -> SessionAccount.of(session, this.codec)));
	}

	/**
	 * If an OAuth client names an account, only that client's own sessions are consulted,
	 * so that it learns nothing about whoever is signed in here.
	 */
	Optional<SessionAccount> of(FlowState flow, RequestSession found) {
		if (!flow.namesAccount()) {
			return of(found);
		}
		String subject = flow.clientParameter(ClientFlowHandler.SUBJECT);
		String sessionId = flow.request().parameters().getOrDefault(Reauthentication.SESSION_PARAMETER, "");
		Stream<SessionRow> named = (subject != null) ? this.sessions.findBySubject(subject)
				: this.sessions.findById(sessionId).stream();
		return named
			.filter((row) -> Objects.equals(row.source().clientId(), flow.clientParameter(ClientFlowHandler.CLIENT_ID)))
			.max(Comparator.comparingLong(SessionRow::createdAt))
			.map((row) -> SessionAccount.of(row, this.codec));
	}

	boolean hasStableSubject(SessionAccount account) {
		return !this.codec.isHashedSubject(account.subject());
	}

}
