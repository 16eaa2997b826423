package dev.authstarter.issuer.consent.internal;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

import dev.authstarter.internal.Bytes;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.completion.PreviousAuthentication;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.handler.PreviousAuthenticationHandler;
import dev.authstarter.web.internal.security.SessionResolver;
import jakarta.servlet.http.HttpServletRequest;

/** Spares somebody who is signed in here a new sign-in for a third party or a device. */
public final class ExistingSignInResolver {

	private final SessionResolver sessions;

	private final SessionRepository sessionRepository;

	private final Function<HttpServletRequest, Optional<PreviousAuthentication>> remembered;

	private final PreviousAuthenticationHandler previousAuthentications;

	public ExistingSignInResolver(SessionResolver sessions, SessionRepository sessionRepository,
			Function<HttpServletRequest, Optional<PreviousAuthentication>> remembered,
			PreviousAuthenticationHandler previousAuthentications) {
		this.sessions = sessions;
		this.sessionRepository = sessionRepository;
		this.remembered = remembered;
		this.previousAuthentications = previousAuthentications;
	}

	/**
	 * By the application's own session, or else by single sign-on. Empty if the person
	 * must sign in.
	 */
	public Optional<Reply> authorize(Grant grant, Predicate<PreviousAuthentication> fits, boolean silent,
			Map<String, String> extra, RouteRequest routeRequest) {
		return session(routeRequest)
			.flatMap((row) -> PreviousAuthentication.of(row)
				.filter(fits)
				.flatMap((earlier) -> this.previousAuthentications.forClient(earlier, silent, routeRequest,
						boundTo(row, grant).values(), extra)))
			.or(() -> this.remembered.apply(routeRequest.request())
				.filter(fits)
				.flatMap((earlier) -> this.previousAuthentications.forClient(earlier, silent, routeRequest,
						grant.values(), extra)));
	}

	/**
	 * Ending the person's sessions must reach the new one. Under another subject, only a
	 * consent would lead to it.
	 */
	private static Grant boundTo(SessionRow session, Grant grant) {
		return grant.isThirdParty() ? grant.with(ConsentAttributes.SESSION_OWNER, Bytes.digest(session.subject()))
				: grant.with(ClientFlowHandler.SUBJECT, session.subject());
	}

	public boolean hasAny(RouteRequest routeRequest) {
		return session(routeRequest).isPresent() || this.remembered.apply(routeRequest.request()).isPresent();
	}

	/**
	 * An API key or a client's token, in the header or in the cookie, is nobody's
	 * sign-in.
	 */
	private Optional<SessionRow> session(RouteRequest routeRequest) {
		return Optional.of(this.sessions.resolve(routeRequest.request(), routeRequest.response(), false))
			.filter((found) -> !found.bearer())
			.flatMap(RequestSession::sessionOrThrow)
			.flatMap((session) -> this.sessionRepository.findSnapshot(session.id()))
			.map(SessionRepository.Snapshot::row)
			.filter((row) -> row.delivery() == SessionRow.Delivery.COOKIE);
	}

}
