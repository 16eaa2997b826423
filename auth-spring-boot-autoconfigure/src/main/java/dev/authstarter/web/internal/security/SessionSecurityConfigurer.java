package dev.authstarter.web.internal.security;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.resource.internal.BearerChallengeResponse;
import dev.authstarter.resource.internal.ResourceCredentialResolver;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.RequestSession;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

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

/** What {@code AuthConfigurer} does to a chain. */
public final class SessionSecurityConfigurer implements SmartInitializingSingleton {

	private static final Log logger = LogFactory.getLog(SessionSecurityConfigurer.class);

	private final SessionResolver resolver;

	private final SessionEntryPoint sessionEntryPoint;

	private final CorsPolicy cors;

	private final SessionCodec codec;

	private final @Nullable ResourceCredentialResolver resources;

	private volatile boolean used;

	public SessionSecurityConfigurer(SessionResolver resolver, SessionEntryPoint sessionEntryPoint, CorsPolicy cors,
			SessionCodec codec, @Nullable ResourceCredentialResolver resources) {
		this.resources = resources;
		this.resolver = resolver;
		this.sessionEntryPoint = sessionEntryPoint;
		this.cors = cors;
		this.codec = codec;
	}

	@SuppressWarnings("unchecked")
	public void init(HttpSecurity http) {
		this.used = true;
		boolean basic = http.getConfigurer(HttpBasicConfigurer.class) != null;
		boolean loginPage = http.getConfigurer(FormLoginConfigurer.class) != null
				|| http.getConfigurer(OAuth2LoginConfigurer.class) != null
				|| http.getConfigurer(OneTimeTokenLoginConfigurer.class) != null;
		if (!loginPage) {
			// We come back through redirect_to, and saving the request would create an
			// HttpSession.
			http.setSharedObject(RequestCache.class, new NullRequestCache());
		}
		CsrfConfigurer<HttpSecurity> csrf = http.getConfigurer(CsrfConfigurer.class);
		if (csrf != null) {
			// Unlike a skipped filter, this still offers the token to templates and
			// STOMP.
			csrf.ignoringRequestMatchers(SessionFilter::needsNoCsrfToken);
		}
		RequestMatcher ours = (request) -> hasOurCredentials(request)
				|| (BearerChallengeResponse.of(request).isPresent() && !Requests.isNavigation(request))
				|| (!basic && !(loginPage && Requests.isNavigation(request)));
		ExceptionHandlingConfigurer<HttpSecurity> handling = http.getConfigurer(ExceptionHandlingConfigurer.class);
		if (handling != null) {
			handling.defaultAuthenticationEntryPointFor(this.sessionEntryPoint, ours);
			// Where the chain has a login of its own, a missing CSRF token may be just
			// that.
			handling
				.defaultAccessDeniedHandlerFor((request, response,
						denial) -> (((basic || loginPage) && !hasOurCredentials(request))
								? new AccessDeniedHandlerImpl() : this.sessionEntryPoint)
							.handle(request, response, denial),
						ours);
		}
	}

	private static boolean hasOurCredentials(HttpServletRequest request) {
		return RequestSession.of(request)
			.filter((found) -> found.bearer() || (found.status() != RequestSession.Status.ABSENT
					&& found.status() != RequestSession.Status.INVALID))
			.isPresent();
	}

	@SuppressWarnings("unchecked")
	public void configure(HttpSecurity http, SecurityContextHolderStrategy contexts) {
		boolean csrfConfigured = http.getConfigurer(CsrfConfigurer.class) != null;
		http.addFilterBefore(
				new SessionFilter(this.resolver, this.cors, this.codec, this.resources, contexts, csrfConfigured),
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
