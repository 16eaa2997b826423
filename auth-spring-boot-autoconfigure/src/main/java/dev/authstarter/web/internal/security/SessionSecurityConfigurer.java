package dev.authstarter.web.internal.security;

import java.util.List;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.RequestSession;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.CsrfConfigurer;
import org.springframework.security.config.annotation.web.configurers.ExceptionHandlingConfigurer;
import org.springframework.security.config.annotation.web.configurers.FormLoginConfigurer;
import org.springframework.security.config.annotation.web.configurers.HttpBasicConfigurer;
import org.springframework.security.config.annotation.web.configurers.oauth2.client.OAuth2LoginConfigurer;
import org.springframework.security.config.annotation.web.configurers.ott.OneTimeTokenLoginConfigurer;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.access.AccessDeniedHandlerImpl;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.security.web.savedrequest.NullRequestCache;
import org.springframework.security.web.savedrequest.RequestCache;
import org.springframework.security.web.util.matcher.RequestMatcher;

/** Configures a security chain on behalf of {@code AuthConfigurer}. */
public final class SessionSecurityConfigurer implements SmartInitializingSingleton {

	private static final Log logger = LogFactory.getLog(SessionSecurityConfigurer.class);

	private final SessionResolver resolver;

	private final SessionEntryPoint entryPoint;

	private final SessionAccessDeniedHandler deniedHandler;

	private final CorsPolicy cors;

	private final SessionCodec codec;

	private final List<SessionRequestInterceptor> interceptors;

	private volatile boolean used;

	public SessionSecurityConfigurer(SessionResolver resolver, SessionEntryPoint entryPoint,
			SessionAccessDeniedHandler deniedHandler, CorsPolicy cors, SessionCodec codec,
			List<SessionRequestInterceptor> interceptors) {
		this.resolver = resolver;
		this.entryPoint = entryPoint;
		this.deniedHandler = deniedHandler;
		this.cors = cors;
		this.codec = codec;
		this.interceptors = interceptors;
	}

	@SuppressWarnings("unchecked")
	public void init(HttpSecurity http) {
		this.used = true;
		boolean basic = http.getConfigurer(HttpBasicConfigurer.class) != null;
		boolean loginPage = http.getConfigurer(FormLoginConfigurer.class) != null
				|| http.getConfigurer(OAuth2LoginConfigurer.class) != null
				|| http.getConfigurer(OneTimeTokenLoginConfigurer.class) != null;
		if (!loginPage) {
			// redirect_to restores the request, and saving it would create an
			// HttpSession.
			http.setSharedObject(RequestCache.class, new NullRequestCache());
		}
		CsrfConfigurer<HttpSecurity> csrf = http.getConfigurer(CsrfConfigurer.class);
		if (csrf != null) {
			// Unlike skipping the filter, this keeps the token available to templates and
			// STOMP.
			csrf.ignoringRequestMatchers(SessionFilter::needsNoCsrfToken);
		}
		ExceptionHandlingConfigurer<HttpSecurity> handling = http.getConfigurer(ExceptionHandlingConfigurer.class);
		if (handling != null) {
			configureExceptionHandling(handling, basic, loginPage);
		}
	}

	private void configureExceptionHandling(ExceptionHandlingConfigurer<HttpSecurity> handling, boolean basic,
			boolean loginPage) {
		RequestMatcher sessionRequests = (request) -> hasSessionCredentials(request)
				|| (BearerChallenge.of(request).isPresent() && !Requests.isNavigation(request))
				|| (!basic && !(loginPage && Requests.isNavigation(request)));
		handling.defaultAuthenticationEntryPointFor(this.entryPoint, sessionRequests);
		handling.defaultAccessDeniedHandlerFor((request, response, denial) -> {
			// If the chain has a login of its own, a missing CSRF token does not imply a
			// missing session.
			boolean otherLogin = (basic || loginPage) && !hasSessionCredentials(request);
			(otherLogin ? new AccessDeniedHandlerImpl() : this.deniedHandler).handle(request, response, denial);
		}, sessionRequests);
	}

	private static boolean hasSessionCredentials(HttpServletRequest request) {
		return RequestSession.of(request)
			.filter((found) -> found.bearer() || (found.status() != RequestSession.Status.ABSENT
					&& found.status() != RequestSession.Status.INVALID))
			.isPresent();
	}

	@SuppressWarnings("unchecked")
	public void configure(HttpSecurity http, SecurityContextHolderStrategy contexts) {
		boolean csrfConfigured = http.getConfigurer(CsrfConfigurer.class) != null;
		http.addFilterBefore(
				new SessionFilter(this.resolver, this.cors, this.codec, this.interceptors, contexts, csrfConfigured),
				CsrfFilter.class);
	}

	@Override
	public void afterSingletonsInstantiated() {
		if (!this.used) {
			logger.warn("No SecurityFilterChain accepts sessions, so people can sign in but never be signed in. Add "
					+ "http.with(AuthConfigurer.sessions()) to each chain that should.");
		}
	}

}
