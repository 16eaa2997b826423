package dev.authstarter.web.internal.security;

import java.io.IOException;
import java.security.Principal;

import dev.authstarter.session.internal.SessionAuthentication;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;

import org.springframework.security.core.context.SecurityContextHolderStrategy;

/**
 * Answers {@code getUserPrincipal()} and {@code getRemoteUser()} without loading the
 * session's user. Spring Security's own wrapper would load it, and Spring MVC calls the
 * first of them for every request.
 */
public record SessionPrincipalFilter(SecurityContextHolderStrategy contexts) implements Filter {

	@Override
	public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		chain.doFilter((current() != null) ? wrap((HttpServletRequest) request) : request, response);
	}

	private @Nullable SessionAuthentication current() {
		return (this.contexts.getContext().getAuthentication() instanceof SessionAuthentication session
				&& session.loadsPrincipal()) ? session : null;
	}

	private HttpServletRequest wrap(HttpServletRequest request) {
		return new HttpServletRequestWrapper(request) {

			@Override
			public @Nullable Principal getUserPrincipal() {
				SessionAuthentication session = current();
				return (session != null) ? session : super.getUserPrincipal();
			}

			@Override
			public @Nullable String getRemoteUser() {
				SessionAuthentication session = current();
				return (session != null) ? session.getName() : super.getRemoteUser();
			}

		};
	}

}
