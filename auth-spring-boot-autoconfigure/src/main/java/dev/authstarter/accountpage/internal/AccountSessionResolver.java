package dev.authstarter.accountpage.internal;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.flow.SessionSubmitGuard;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.security.SessionResolver;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Resolves the session of a request to the account page. It must be a user's own: not a
 * path-restricted session, an API key or a client's token.
 */
final class AccountSessionResolver {

	private final SessionResolver resolver;

	private final SessionRepository sessions;

	private final SessionIssuer issuer;

	private final SessionCodec codec;

	private final LocalCookieSessions cookies;

	private final SessionSubmitGuard submitGuard;

	AccountSessionResolver(SessionResolver resolver, SessionRepository sessions, SessionIssuer issuer,
			SessionCodec codec, LocalCookieSessions cookies, SessionSubmitGuard submitGuard) {
		this.resolver = resolver;
		this.sessions = sessions;
		this.issuer = issuer;
		this.codec = codec;
		this.cookies = cookies;
		this.submitGuard = submitGuard;
	}

	Reply forReading(RouteRequest route, Function<AccountRequest, Reply> handler,
			BiFunction<RequestSession, HttpServletRequest, Reply> unauthenticated) {
		RequestSession found = this.resolver.resolve(route.request(), route.response(), true);
		return serve(found, route, handler).orElseGet(() -> unauthenticated.apply(found, route.request()));
	}

	/** A duplicate submit gets the first response, even if that rotated the session. */
	Reply forChange(RouteRequest route, AccountAction.Kind kind, Function<AccountRequest, Reply> handler,
			BiFunction<RequestSession, HttpServletRequest, Reply> unauthenticated) {
		RequestSession found = this.resolver.resolve(route.request(), route.response(), false);
		return serve(found, route, (request) -> once(kind, request.session(), route, () -> handler.apply(request)))
			.or(() -> this.cookies.cookieSessionIds(route.request())
				.stream()
				.flatMap((id) -> this.submitGuard.findPreviousReply(id, route).stream())
				.findFirst())
			.orElseGet(() -> unauthenticated.apply(found, route.request()));
	}

	private Reply once(AccountAction.Kind kind, SessionRow row, RouteRequest route, Supplier<Reply> work) {
		// A factor that a disabled user adds would work once they are enabled again.
		if (kind != AccountAction.Kind.REVOKE_SESSIONS && !this.issuer.hasActiveUser(row)) {
			return Reply.error(ErrorCodes.FORBIDDEN);
		}
		return switch (kind) {
			case REVOKE_SESSIONS -> this.submitGuard.onceIfPossible(row.id(), route, work);
			case CHANGE_CREDENTIALS -> this.submitGuard.once(row.id(), route, work);
			// The duplicate may carry the old cookie or the rotated one.
			case ROTATE_SESSION -> this.submitGuard.once(row.subject() + " " + row.createdAt(), route,
					() -> this.submitGuard.once(row.id(), route, work));
		};
	}

	private Optional<Reply> serve(RequestSession found, RouteRequest route, Function<AccountRequest, Reply> handler) {
		return found.sessionOrThrow()
			.flatMap((session) -> this.sessions.findById(session.id()))
			.map((row) -> isOwn(row) ? handler.apply(new AccountRequest(row, route))
					: Reply.error(ErrorCodes.FORBIDDEN));
	}

	private boolean isOwn(SessionRow row) {
		return !this.codec.isPathRestricted(row) && (row.delivery() == SessionRow.Delivery.COOKIE
				|| (row.delivery() == SessionRow.Delivery.TOKEN && row.source().provider() != null));
	}

}
