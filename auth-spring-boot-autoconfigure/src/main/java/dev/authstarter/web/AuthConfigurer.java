package dev.authstarter.web;

import java.util.Objects;
import java.util.function.Predicate;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SignInTokenMatcher;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.web.internal.security.BearerChallenge;
import dev.authstarter.web.internal.security.CorsPolicy;
import dev.authstarter.web.internal.security.ErrorResponseWriter;
import dev.authstarter.web.internal.security.SessionAccessDeniedHandler;
import dev.authstarter.web.internal.security.SessionEntryPoint;
import dev.authstarter.web.internal.security.SessionFilter;
import dev.authstarter.web.internal.security.SessionRequestInterceptor;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUpService;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.context.ApplicationContext;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.annotation.web.configurers.CsrfConfigurer;
import org.springframework.security.config.annotation.web.configurers.ExceptionHandlingConfigurer;
import org.springframework.security.config.annotation.web.configurers.FormLoginConfigurer;
import org.springframework.security.config.annotation.web.configurers.HttpBasicConfigurer;
import org.springframework.security.config.annotation.web.configurers.oauth2.client.OAuth2LoginConfigurer;
import org.springframework.security.config.annotation.web.configurers.ott.OneTimeTokenLoginConfigurer;
import org.springframework.security.web.access.AccessDeniedHandlerImpl;
import org.springframework.security.web.access.WebInvocationPrivilegeEvaluator;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.security.web.savedrequest.NullRequestCache;
import org.springframework.security.web.savedrequest.RequestCache;
import org.springframework.security.web.util.matcher.RequestMatcher;

/**
 * Add this to each {@code SecurityFilterChain} of your own that should accept the
 * starter's sessions:
 *
 * <pre>
 * http.with(AuthConfigurer.sessions())
 *     .authorizeHttpRequests((requests) -&gt; requests.anyRequest().authenticated());
 * </pre>
 *
 * The chain's own rules say what is public; {@code auth.public-paths} is for the default
 * chain only. Its own login and CSRF tokens keep working, and requests with a session
 * need no such token. Other chains are untouched, and the auth routes work either way.
 */
public final class AuthConfigurer extends AbstractHttpConfigurer<AuthConfigurer, HttpSecurity> {

	private AuthConfigurer() {
	}

	/** Accepts sessions by cookie and by bearer token. */
	public static AuthConfigurer sessions() {
		return new AuthConfigurer();
	}

	@Override
	@SuppressWarnings("unchecked")
	public void init(HttpSecurity http) {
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
			configureExceptionHandling(handling, basic, loginPage, contextOf(http));
		}
	}

	private static void configureExceptionHandling(ExceptionHandlingConfigurer<HttpSecurity> handling, boolean basic,
			boolean loginPage, ApplicationContext context) {
		// These are not beans, so that the application can still inject its own by type.
		ErrorResponseWriter errors = context.getBean(ErrorResponseWriter.class);
		CorsPolicy cors = context.getBean(CorsPolicy.class);
		SessionEntryPoint entryPoint = new SessionEntryPoint(context.getBean(Site.class),
				context.getBean(SessionCodec.class), signInTokenMatcher(context), errors, cors);
		SessionAccessDeniedHandler deniedHandler = new SessionAccessDeniedHandler(entryPoint,
				context.getBean(StepUpService.class), errors, cors,
				context.getBeanProvider(WebInvocationPrivilegeEvaluator.class));
		RequestMatcher sessionRequests = (request) -> hasSessionCredentials(request)
				|| (BearerChallenge.of(request).isPresent() && !Requests.isNavigation(request))
				|| (!basic && !(loginPage && Requests.isNavigation(request)));
		handling.defaultAuthenticationEntryPointFor(entryPoint, sessionRequests);
		handling.defaultAccessDeniedHandlerFor((request, response, denial) -> {
			// If the chain has a login of its own, a missing CSRF token does not imply a
			// missing session.
			boolean otherLogin = (basic || loginPage) && !hasSessionCredentials(request);
			(otherLogin ? new AccessDeniedHandlerImpl() : deniedHandler).handle(request, response, denial);
		}, sessionRequests);
	}

	private static boolean hasSessionCredentials(HttpServletRequest request) {
		return RequestSession.of(request)
			.filter((found) -> found.bearer() || (found.status() != RequestSession.Status.ABSENT
					&& found.status() != RequestSession.Status.INVALID))
			.isPresent();
	}

	private static Predicate<String> signInTokenMatcher(ApplicationContext context) {
		SessionRepository sessions = context.getBeanProvider(SessionRepository.class).getIfAvailable();
		return (sessions != null) ? new SignInTokenMatcher(context.getBean(SessionVerifier.class), sessions)
				: (token) -> false;
	}

	@Override
	@SuppressWarnings("unchecked")
	public void configure(HttpSecurity http) {
		ApplicationContext context = contextOf(http);
		SessionFilter filter = new SessionFilter(context.getBean(SessionResolver.class),
				context.getBean(CorsPolicy.class), context.getBean(SessionCodec.class),
				context.getBeanProvider(SessionRequestInterceptor.class).orderedStream().toList(),
				getSecurityContextHolderStrategy(), http.getConfigurer(CsrfConfigurer.class) != null);
		http.addFilterBefore(filter, CsrfFilter.class);
	}

	private static ApplicationContext contextOf(HttpSecurity http) {
		return Objects.requireNonNull(http.getSharedObject(ApplicationContext.class));
	}

}
