package dev.authstarter.web.internal.security;

import dev.authstarter.internal.SpringFields;
import dev.authstarter.internal.http.CrossSiteCheck;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.authentication.logout.LogoutFilter;
import org.springframework.security.web.util.matcher.RequestMatcher;

/**
 * Matches a logout from one of the application's own pages when nobody is signed in any
 * more, as after a double click or in a second tab. Its CSRF token has ended with the
 * {@code HttpSession}, so the origin check takes the token's place.
 */
public final class RepeatedLogoutMatcher implements RequestMatcher, ObjectPostProcessor<LogoutFilter> {

	private final CrossSiteCheck crossSite;

	private final SecurityContextHolderStrategy contexts;

	private RequestMatcher logoutRequests = (request) -> false;

	public RepeatedLogoutMatcher(CrossSiteCheck crossSite, SecurityContextHolderStrategy contexts) {
		this.crossSite = crossSite;
		this.contexts = contexts;
	}

	/** Neither the filter nor its configurer has a getter for the logout URL. */
	@Override
	public <O extends LogoutFilter> O postProcess(O filter) {
		this.logoutRequests = SpringFields.get(filter, "logoutRequestMatcher", RequestMatcher.class);
		return filter;
	}

	@Override
	public boolean matches(HttpServletRequest request) {
		return this.logoutRequests.matches(request) && request.getHeader(HttpHeaders.ORIGIN) != null
				&& !this.crossSite.isCrossSite(request) && this.contexts.getContext().getAuthentication() == null;
	}

}
