package dev.authstarter.web.internal.security;

import java.io.IOException;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Answers a logout that {@link SessionLogoutHandler} has stopped. {@code LogoutFilter}
 * runs before Spring Security's exception handling, so it would end in a 500.
 */
public record LogoutFailureFilter(Site site, ErrorResponseWriter errors, CorsPolicy cors) implements Filter {

	@Override
	public void doFilter(ServletRequest servletRequest, ServletResponse servletResponse, FilterChain chain)
			throws IOException, ServletException {
		HttpServletRequest request = (HttpServletRequest) servletRequest;
		HttpServletResponse response = (HttpServletResponse) servletResponse;
		try {
			chain.doFilter(request, response);
		}
		catch (SessionLogoutHandler.Refusal | StoreUnavailableException ex) {
			if (response.isCommitted()) {
				throw ex;
			}
			ErrorResponseWriter.discardBody(response);
			this.cors.addToError(request, response);
			respond(ex, request, response);
		}
	}

	private void respond(RuntimeException failure, HttpServletRequest request, HttpServletResponse response)
			throws IOException {
		if (!(failure instanceof SessionLogoutHandler.Refusal refusal)) {
			this.errors.writeUnavailable(request, response);
		}
		else if (!Requests.isUnsafe(request) && ErrorResponseWriter.wantsPage(request)) {
			// A link from another site leads to the page that asks first.
			response.sendRedirect(this.site.route("/logout"));
		}
		else {
			this.errors.writeForbidden(refusal.code(), String.valueOf(refusal.getMessage()), request, response);
		}
	}

}
