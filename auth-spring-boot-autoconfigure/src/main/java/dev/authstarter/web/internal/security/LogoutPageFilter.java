package dev.authstarter.web.internal.security;

import java.io.IOException;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.Requests;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Leads a link to {@code /logout} to the page that asks for confirmation, unless the
 * application serves it. {@code formLogin} generated such a page.
 */
public record LogoutPageFilter(Site site, MvcHandlerLookup handlers) implements Filter {

	@Override
	public void doFilter(ServletRequest servletRequest, ServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		HttpServletRequest request = (HttpServletRequest) servletRequest;
		if (request.getMethod().equals("GET") && Requests.path(request).equals("/logout")
				&& !this.handlers.hasController(request)) {
			((HttpServletResponse) response).sendRedirect(this.site.route("/logout"));
			return;
		}
		chain.doFilter(request, response);
	}

}
