package dev.authstarter.web.internal.security;

import java.io.IOException;

import dev.authstarter.session.internal.cookie.RequestSession;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/**
 * Signs out when the application removes the authentication from the request's security
 * context, as {@code SecurityContextLogoutHandler} does. With {@code formLogin}, that was
 * a complete logout.
 */
public record ManualLogoutFilter(SessionLogoutHandler handler,
		SecurityContextHolderStrategy contexts) implements Filter {

	@Override
	public void doFilter(ServletRequest servletRequest, ServletResponse servletResponse, FilterChain chain)
			throws IOException, ServletException {
		HttpServletRequest request = (HttpServletRequest) servletRequest;
		HttpServletResponse response = (HttpServletResponse) servletResponse;
		SecurityContext context = this.contexts.getContext();
		RequestSession found = RequestSession.of(request).orElse(RequestSession.ABSENT);
		if (found.bearer() || found.session() == null || context.getAuthentication() == null) {
			chain.doFilter(request, response);
			return;
		}
		DeferredCookieResponse deferred = new DeferredCookieResponse(response, () -> {
			if (context.getAuthentication() == null && RequestSession.of(request).filter(found::equals).isPresent()) {
				this.handler.signOutManually(request, response);
			}
		});
		try {
			chain.doFilter(deferred.writeBeforeAsync(request), deferred);
		}
		finally {
			deferred.write();
		}
	}

}
