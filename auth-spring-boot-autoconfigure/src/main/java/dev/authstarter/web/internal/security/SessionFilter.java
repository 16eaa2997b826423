package dev.authstarter.web.internal.security;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

import dev.authstarter.session.internal.PrincipalUnavailableException;
import dev.authstarter.session.internal.SessionAuthentication;
import dev.authstarter.session.internal.SessionAuthenticationFactory;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.web.internal.httpsession.HttpSessionGuard;
import dev.authstarter.web.internal.httpsession.RequestHttpSession;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.WebAuthenticationDetails;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.security.web.context.SecurityContextRepository;
import org.springframework.security.web.csrf.CsrfFilter;

/**
 * Puts the request's session into the security context. It rejects nothing: a request
 * without a usable session continues anonymously, and {@link SessionEntryPoint} reports
 * the reason if access is denied.
 */
public final class SessionFilter implements Filter {

	/** Spring Security's own marker, which is not public. */
	private static final String SESSION_MANAGEMENT_APPLIED = "__spring_security_session_mgmt_filter_applied";

	private final SecurityContextRepository repository = new RequestAttributeSecurityContextRepository();

	private final SessionResolver resolver;

	private final CorsPolicy cors;

	private final SessionCodec codec;

	private final SessionAuthenticationFactory authentications;

	private final HttpSessionGuard httpSessions;

	private final List<SessionRequestInterceptor> interceptors;

	private final SecurityContextHolderStrategy contexts;

	private final boolean csrfConfigured;

	/**
	 * Creates the filter of one chain.
	 * @param csrfConfigured false if the chain has no CSRF configurer, so that a manually
	 * added {@link CsrfFilter} would not consult {@link #needsNoCsrfToken}
	 */
	public SessionFilter(SessionResolver resolver, CorsPolicy cors, SessionCodec codec,
			SessionAuthenticationFactory authentications, HttpSessionGuard httpSessions,
			List<SessionRequestInterceptor> interceptors, SecurityContextHolderStrategy contexts,
			boolean csrfConfigured) {
		this.resolver = resolver;
		this.cors = cors;
		this.codec = codec;
		this.authentications = authentications;
		this.httpSessions = httpSessions;
		this.interceptors = interceptors;
		this.contexts = contexts;
		this.csrfConfigured = csrfConfigured;
	}

	public static boolean isIn(SecurityFilterChain chain) {
		return chain.getFilters().stream().anyMatch(SessionFilter.class::isInstance);
	}

	@Override
	public void doFilter(ServletRequest servletRequest, ServletResponse servletResponse, FilterChain chain)
			throws IOException, ServletException {
		HttpServletRequest request = (HttpServletRequest) servletRequest;
		HttpServletResponse response = (HttpServletResponse) servletResponse;
		if (request.getDispatcherType() == DispatcherType.REQUEST) {
			if (this.cors.handleApplicationRequest(request, response)) {
				return;
			}
			for (SessionRequestInterceptor interceptor : this.interceptors) {
				Optional<HttpServletResponse> next = interceptor.intercept(request, response);
				if (next.isEmpty()) {
					return;
				}
				response = next.get();
			}
		}
		proceed(request, response, chain);
	}

	private void proceed(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		adoptTestSession(request, response);
		List<Consumer<HttpServletResponse>> updates = new ArrayList<>(0);
		RequestSession found = this.resolver.resolve(request, true, updates::add);
		RequestHttpSession httpSession = this.httpSessions.bind(request);
		HttpServletRequest guarded = httpSession.check(found, request, response);
		if (httpSession.isSecurityContextWithdrawn()) {
			setContext(null, request, response);
		}
		authenticate(found, request, response);
		try {
			continueWithUpdates(found, updates, guarded, response, chain);
		}
		finally {
			httpSession.finish(this.contexts.getContext().getAuthentication() instanceof SessionAuthentication,
					request);
		}
	}

	private static void continueWithUpdates(RequestSession found, List<Consumer<HttpServletResponse>> updates,
			HttpServletRequest request, HttpServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		if (updates.isEmpty()) {
			chain.doFilter(request, response);
			return;
		}
		DeferredCookieResponse deferred = new DeferredCookieResponse(response, () -> {
			// Skip the renewal if the application has since ended or replaced the
			// session.
			if (RequestSession.of(request).filter(found::equals).isPresent()) {
				updates.forEach((update) -> update.accept(response));
			}
		});
		try {
			chain.doFilter(deferred.writeBeforeAsync(request), deferred);
		}
		finally {
			deferred.write();
		}
	}

	/** Treats a session from {@code @WithAuthSession} as if it were in the cookie. */
	private void adoptTestSession(HttpServletRequest request, HttpServletResponse response) {
		if (this.contexts.getContext().getAuthentication() instanceof SessionAuthentication given) {
			this.resolver.adoptTestSession(given.session(), request);
			setContext(null, request, response);
		}
	}

	/**
	 * A cross-site page cannot set a bearer header, and a session cookie has already
	 * passed the origin check, even if the store could not confirm it.
	 */
	public static boolean needsNoCsrfToken(HttpServletRequest request) {
		return RequestSession.of(request)
			.filter((found) -> found.bearer() || found.session() != null
					|| found.status() == RequestSession.Status.UNAVAILABLE)
			.isPresent();
	}

	private void authenticate(RequestSession found, HttpServletRequest request, HttpServletResponse response) {
		if (!this.csrfConfigured && needsNoCsrfToken(request)) {
			CsrfFilter.skipRequest(request);
		}
		VerifiedSession<?> session = found.session();
		if (session == null
				|| SessionPathRestriction.excludes(this.codec.descriptorOf(session.properties()), request)) {
			return;
		}
		// The chain's own authentication takes precedence over a session cookie.
		if (found.bearer() || this.contexts.getContext().getAuthentication() == null) {
			try {
				SessionAuthentication authentication = this.authentications.create(session);
				if (authentication.loadsPrincipal()) {
					// Code that was written for formLogin casts these.
					authentication.setDetails(new WebAuthenticationDetails(request));
				}
				setContext(authentication, request, response);
				// SessionManagementFilter would take every request for a new login, and
				// change the HttpSession's id and the CSRF token each time.
				request.setAttribute(SESSION_MANAGEMENT_APPLIED, true);
			}
			catch (PrincipalUnavailableException ex) {
				found.without(ex).saveTo(request);
			}
		}
	}

	private void setContext(@Nullable Authentication authentication, HttpServletRequest request,
			HttpServletResponse response) {
		SecurityContext context = this.contexts.createEmptyContext();
		context.setAuthentication(authentication);
		this.contexts.setContext(context);
		this.repository.saveContext(context, request, response);
	}

}
