package dev.authstarter.audit.internal;

import java.util.Optional;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.ActorResolver;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.web.internal.route.RoutesFilter;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Names the signed-in user as the actor when the application's own controller changes an
 * account, such as an admin page that calls {@code Accounts.block}.
 */
final class ApplicationActorResolver implements ActorResolver {

	@Override
	public Optional<String> resolve(AuthEvent event, HttpServletRequest request) {
		// At an auth route, a browser's session may be of the user who is leaving it.
		if (RoutesFilter.isRoute(request) || !canBeDoneToAnother(event)) {
			return Optional.empty();
		}
		return RequestSession.of(request)
			.map(RequestSession::session)
			.map((session) -> session.actor().orElse(session.subject()));
	}

	private static boolean canBeDoneToAnother(AuthEvent event) {
		return switch (event.type()) {
			case AuthEvent.ACCOUNT_BLOCKED, AuthEvent.ACCOUNT_UNBLOCKED, AuthEvent.ACCOUNT_UNLOCKED,
					AuthEvent.ACCOUNT_EXPORTED, AuthEvent.ACCOUNT_DELETED, AuthEvent.API_KEY_CREATED,
					AuthEvent.FACTOR_CHANGED, AuthEvent.CONSENT_REMOVED ->
				true;
			case AuthEvent.SESSION_CREATED -> event.detail().equals(Optional.of(SessionAuditListener.API_KEY));
			case AuthEvent.SESSION_REVOKED -> event.detail().equals(Optional.of("revoked"));
			default -> false;
		};
	}

}
