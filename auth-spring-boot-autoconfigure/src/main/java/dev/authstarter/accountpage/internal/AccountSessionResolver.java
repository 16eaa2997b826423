package dev.authstarter.accountpage.internal;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.flow.SessionSubmitGuard;
import dev.authstarter.web.internal.security.SessionResolver;

/**
 * Finds the session of a request to the account page. It must be a person's own: no
 * confined type, API key or client's token.
 */
public final class AccountSessionResolver {

	private final SessionResolver sessions;

	private final SessionRepository sessionRepository;

	private final SessionCodec codec;

	private final LocalCookieSessions cookies;

	private final SessionSubmitGuard submitGuard;

	private final AccountPageResponses responses;

	public AccountSessionResolver(SessionResolver sessions, SessionRepository sessionRepository, SessionCodec codec,
			LocalCookieSessions cookies, SessionSubmitGuard submitGuard, AccountPageResponses responses) {
		this.sessions = sessions;
		this.sessionRepository = sessionRepository;
		this.codec = codec;
		this.cookies = cookies;
		this.submitGuard = submitGuard;
		this.responses = responses;
	}

	Reply forReading(RouteRequest routeRequest, Function<SessionRow, Reply> action) {
		RequestSession found = this.sessions.resolve(routeRequest.request(), routeRequest.response(), true);
		return serve(found, action).orElseGet(() -> this.responses.withoutSession(found, routeRequest.request()));
	}

	/**
	 * A second press gets the first one's answer, even if that has rotated the session.
	 */
	Reply forChange(RouteRequest routeRequest, Function<SessionRow, Reply> action) {
		RequestSession found = this.sessions.resolve(routeRequest.request(), routeRequest.response(), false);
		return serve(found, (row) -> once(row, routeRequest, action))
			.or(() -> this.cookies.cookieSessionIds(routeRequest.request())
				.stream()
				.flatMap((id) -> this.submitGuard.findPreviousReply(id, routeRequest).stream())
				.findFirst())
			.orElseGet(() -> this.responses.withoutSession(found, routeRequest.request()));
	}

	private Reply once(SessionRow row, RouteRequest routeRequest, Function<SessionRow, Reply> action) {
		Optional<BuiltInAccountAction> asked = Requests.field(routeRequest.request(), "action")
			.flatMap(BuiltInAccountAction::of);
		if (asked.filter(BuiltInAccountAction::changesFactors).isEmpty()) {
			return this.submitGuard.onceIfPossible(row.id(), routeRequest, () -> action.apply(row));
		}
		Supplier<Reply> bySession = () -> this.submitGuard.once(row.id(), routeRequest, () -> action.apply(row));
		// The second press may come with the old cookie or with the rotated one.
		return asked.get().turnsFactorOn()
				? this.submitGuard.once(row.subject() + " " + row.createdAt(), routeRequest, bySession)
				: bySession.get();
	}

	private Optional<Reply> serve(RequestSession found, Function<SessionRow, Reply> action) {
		return found.sessionOrThrow()
			.flatMap((session) -> this.sessionRepository.findSnapshot(session.id()))
			.map(SessionRepository.Snapshot::row)
			.map((row) -> isOwn(row) ? action.apply(row) : Reply.error(ErrorCodes.FORBIDDEN));
	}

	private boolean isOwn(SessionRow row) {
		return !this.codec.isPathRestricted(row) && (row.delivery() == SessionRow.Delivery.COOKIE
				|| (row.delivery() == SessionRow.Delivery.TOKEN && row.source().provider() != null));
	}

}
