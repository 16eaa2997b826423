package dev.authstarter.web.internal.security;

import java.io.IOException;

import dev.authstarter.session.internal.cookie.HttpSessionBinding;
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
 * Signs out when a controller calls {@code SecurityContextLogoutHandler} itself, which
 * was a complete logout with {@code formLogin}. That handler shows only by removing the
 * authentication from the request's security context.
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
				this.handler.signOut(found, request, response);
				HttpSessionBinding.of(request).release(request);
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
