package dev.authstarter.web.internal.security;

import java.util.List;
import java.util.function.Supplier;

import dev.authstarter.internal.PathPatterns;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.web.cors.CorsUtils;
import org.springframework.web.util.pattern.PathPattern;

/** The default chain's rule: every request needs authentication unless it is public. */
public final class DefaultAuthorizationManager implements AuthorizationManager<RequestAuthorizationContext> {

	private static final AuthorizationDecision GRANTED = new AuthorizationDecision(true);

	private static final AuthorizationDecision DENIED = new AuthorizationDecision(false);

	private final AuthenticationTrustResolver trust = new AuthenticationTrustResolverImpl();

	private final List<PathPattern> publicPaths;

	private final RequestMatcher alsoOpen;

	public DefaultAuthorizationManager(List<String> publicPaths, RequestMatcher alsoOpen) {
		this.publicPaths = PathPatterns.parse(publicPaths, "auth.public-paths");
		this.alsoOpen = alsoOpen;
	}

	@Override
	public AuthorizationResult authorize(Supplier<? extends @Nullable Authentication> authentication,
			RequestAuthorizationContext context) {
		return (this.trust.isAuthenticated(authentication.get()) || isOpen(context.getRequest())) ? GRANTED : DENIED;
	}

	private boolean isOpen(HttpServletRequest request) {
		// An async dispatch completes a request that was already authorized, even if it
		// has signed out since.
		return request.getDispatcherType() == DispatcherType.ERROR
				|| request.getDispatcherType() == DispatcherType.ASYNC
				|| PathPatterns.anyMatch(this.publicPaths, request)
				// A preflight has no credentials, and MVC answers it without calling a
				// controller.
				|| (CorsUtils.isPreFlightRequest(request) && isForMvc(request)) || this.alsoOpen.matches(request);
	}

	/**
	 * Whether the request is for the {@code DispatcherServlet}, which has no name under
	 * MockMvc.
	 */
	static boolean isForMvc(HttpServletRequest request) {
		String servlet = request.getHttpServletMapping().getServletName();
		return "dispatcherServlet".equals(servlet) || "".equals(servlet);
	}

}
