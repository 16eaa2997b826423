package dev.authstarter.impersonation.internal;

import java.util.Optional;

import dev.authstarter.session.AllowImpersonation;
import dev.authstarter.session.internal.SessionAuthentication;
import dev.authstarter.session.internal.cookie.SessionCookie;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.route.RouteRestriction;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.method.HandlerMethod;

/**
 * Closes every auth route to a browser that is impersonating, whatever the HTTP method,
 * unless its handler has {@link AllowImpersonation}. It goes by the cookie even if the
 * request has a bearer token, because the browser's other cookies, such as that of single
 * sign-on, are still the actor's.
 */
record AuthRouteRestriction(SessionCookie cookie, CookieImpersonator impersonator,
		ImpersonationResponses responses) implements RouteRestriction {

	@Override
	public Optional<Reply> check(@Nullable HandlerMethod handler, RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		if (handler != null && handler.hasMethodAnnotation(AllowImpersonation.class)) {
			return Optional.empty();
		}
		if (isTestImpersonation() || this.impersonator.isActive(request)) {
			return Optional.of(this.responses.refusal(true, request));
		}
		// A browser that has a session to return to need not sign in again.
		return this.cookie.impersonation(request)
			.flatMap((ended) -> this.impersonator.findActorSession(ended, request))
			.map((actor) -> this.responses.refusal(false, request));
	}

	/** A mock request has its session in the security context, and no cookie. */
	private static boolean isTestImpersonation() {
		return SecurityContextHolder.getContext().getAuthentication() instanceof SessionAuthentication given
				&& given.session().actor().isPresent();
	}

}
