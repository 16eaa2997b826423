package dev.authstarter.web.internal.security;

import java.io.IOException;
import java.util.List;

import dev.authstarter.session.internal.cookie.RequestSession;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Applies every {@link SessionRestriction}. */
public record SessionRestrictionFilter(List<SessionRestriction> restrictions) implements Filter {

	@Override
	public void doFilter(ServletRequest servletRequest, ServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		HttpServletRequest request = (HttpServletRequest) servletRequest;
		RequestSession found = RequestSession.of(request).orElse(RequestSession.ABSENT);
		for (SessionRestriction restriction : this.restrictions) {
			if (!restriction.permits(found, request, (HttpServletResponse) response)) {
				return;
			}
		}
		chain.doFilter(request, response);
	}

}
