package dev.authstarter.impersonation.internal;

import java.io.IOException;
import java.util.function.Supplier;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.AllowImpersonation;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.web.internal.security.MvcHandlerLookup;
import dev.authstarter.web.internal.security.SessionRestriction;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;

/**
 * Keeps an impersonation from changing anything in the application. It decides twice: in
 * the security chain, which also covers filters and other servlets, and again for the
 * handler that Spring MVC really chooses, since a later filter may rewrite the request.
 */
record ReadOnlyRestriction(Supplier<MvcHandlerLookup> handlers,
		Supplier<ImpersonationResponses> responses) implements SessionRestriction, HandlerInterceptor {

	private static final String WEB_SOCKET_PACKAGE = "org.springframework.web.socket.";

	@Override
	public boolean permits(RequestSession found, HttpServletRequest request, HttpServletResponse response)
			throws IOException {
		if (found.actor() == null || !Requests.isUnsafe(request) || isRendering(request)) {
			return true;
		}
		return answer(
				this.handlers.get().findHandler(request).filter((handler) -> isAllowed(handler, request)).isPresent(),
				request, response);
	}

	@Override
	public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
			throws IOException {
		if (RequestSession.of(request).map(RequestSession::actor).isEmpty() || isRendering(request)) {
			return true;
		}
		// Some SockJS transports are a plain GET.
		boolean socket = handler.getClass().getName().startsWith(WEB_SOCKET_PACKAGE);
		return answer(!socket && (!Requests.isUnsafe(request) || isAllowed(handler, request)), request, response);
	}

	/** Whether the dispatch only shows the outcome of one that was already checked. */
	private static boolean isRendering(HttpServletRequest request) {
		return switch (request.getDispatcherType()) {
			case ERROR -> true;
			case ASYNC -> WebAsyncUtils.getAsyncManager(request).hasConcurrentResult();
			case FORWARD -> "jsp".equals(request.getHttpServletMapping().getServletName());
			default -> false;
		};
	}

	private static boolean isAllowed(Object handler, HttpServletRequest request) {
		return !Requests.isWebSocket(request) && handler instanceof HandlerMethod method
				&& method.hasMethodAnnotation(AllowImpersonation.class);
	}

	private boolean answer(boolean allowed, HttpServletRequest request, HttpServletResponse response)
			throws IOException {
		if (!allowed) {
			this.responses.get().writeRefusal(request, response);
		}
		return allowed;
	}

}
