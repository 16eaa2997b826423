package dev.authstarter.web.internal.security;

import java.io.IOException;
import java.security.Principal;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.PrincipalUnavailableException;
import dev.authstarter.session.internal.SessionAuthentication;
import dev.authstarter.session.internal.cookie.RequestSession;
import jakarta.servlet.DispatcherType;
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
		HttpServletRequest http = (HttpServletRequest) request;
		SessionAuthentication session = current();
		if (session != null && request.getDispatcherType() == DispatcherType.ERROR && Requests.isNavigation(http)) {
			loadOrContinueAnonymously(session, http);
		}
		chain.doFilter((session != null) ? wrap(http) : request, response);
	}

	/** An error page that fails on the principal would be blank. */
	private void loadOrContinueAnonymously(SessionAuthentication session, HttpServletRequest request) {
		try {
			session.getPrincipal();
		}
		catch (PrincipalUnavailableException ex) {
			RequestSession.of(request).ifPresent((found) -> found.without(ex).saveTo(request));
			this.contexts.setContext(this.contexts.createEmptyContext());
		}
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
