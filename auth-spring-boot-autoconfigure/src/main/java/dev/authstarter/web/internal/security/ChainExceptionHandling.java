package dev.authstarter.web.internal.security;

import java.io.IOException;
import java.util.function.Predicate;

import dev.authstarter.internal.LogText;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.SpringFields;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.PrincipalUnavailableException;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SignInTokenMatcher;
import dev.authstarter.session.internal.verification.SessionVerifier;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.config.annotation.web.configurers.ExceptionHandlingConfigurer;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.web.AuthenticationEntryPoint;
import org.springframework.security.web.access.AccessDeniedHandlerImpl;
import org.springframework.security.web.access.WebInvocationPrivilegeEvaluator;

/**
 * Chooses who answers a rejected request in one chain: the starter, or the chain's own
 * login. Its parts are not beans, so that the application can still inject its own by
 * type.
 */
public final class ChainExceptionHandling {

	private static final Log logger = LogFactory.getLog(ChainExceptionHandling.class);

	private final boolean basic;

	private final boolean ownLoginPage;

	private final @Nullable LoginPage formerLoginPage;

	private final Site site;

	private final ErrorResponseWriter errors;

	private final SessionEntryPoint entryPoint;

	private final SessionAccessDeniedHandler deniedHandler;

	/**
	 * Prepares the handlers of one chain.
	 * @param basic whether the chain has HTTP Basic
	 * @param ownLoginPage whether the chain has a login with a page of its own
	 */
	public ChainExceptionHandling(boolean basic, boolean ownLoginPage, ApplicationContext context) {
		this.basic = basic;
		this.ownLoginPage = ownLoginPage;
		this.formerLoginPage = (ownLoginPage || context.containsBean("authStarterDefaultChain")) ? null
				: context.getBeanProvider(LoginPage.class).getIfAvailable();
		this.site = context.getBean(Site.class);
		this.errors = context.getBean(ErrorResponseWriter.class);
		CorsPolicy cors = context.getBean(CorsPolicy.class);
		this.entryPoint = new SessionEntryPoint(this.site, context.getBean(SessionCodec.class),
				signInTokenMatcher(context), this.errors, cors);
		this.deniedHandler = new SessionAccessDeniedHandler(this.entryPoint, context.getBean(StepUpService.class),
				this.errors, cors, context.getBeanProvider(WebInvocationPrivilegeEvaluator.class));
	}

	private static Predicate<String> signInTokenMatcher(ApplicationContext context) {
		SessionRepository sessions = context.getBeanProvider(SessionRepository.class).getIfAvailable();
		return (sessions != null) ? new SignInTokenMatcher(context.getBean(SessionVerifier.class), sessions)
				: (token) -> false;
	}

	/** Registers defaults, to which the application's own handlers are preferred. */
	public void applyTo(ExceptionHandlingConfigurer<?> handling) {
		handling.defaultAuthenticationEntryPointFor(this::commence, this::isOurs);
		handling.defaultAccessDeniedHandlerFor(this::deny, this::isOurs);
		AuthenticationEntryPoint own = formerEntryPoint(handling);
		if (own != null) {
			// Its redirect to sign in would loop, since the browser is still signed in.
			handling.authenticationEntryPoint(
					(request, response, failure) -> (isOutage(request, failure) ? this.entryPoint : own)
						.commence(request, response, failure));
		}
	}

	/** The entry point that the application had configured for {@code formLogin}. */
	private @Nullable AuthenticationEntryPoint formerEntryPoint(@Nullable ExceptionHandlingConfigurer<?> handling) {
		return (this.formerLoginPage == null || handling == null) ? null
				: SpringFields.find(handling, "authenticationEntryPoint", AuthenticationEntryPoint.class).orElse(null);
	}

	private static boolean isOutage(HttpServletRequest request, AuthenticationException failure) {
		return (failure instanceof PrincipalUnavailableException user && user.isTemporary())
				|| RequestSession.of(request)
					.filter((found) -> found.status() == RequestSession.Status.UNAVAILABLE)
					.isPresent();
	}

	/**
	 * Whether the chain needs Spring Security's saved request. The starter's entry point
	 * passes {@code redirect_to} instead, which needs no {@code HttpSession}.
	 */
	public boolean needsSavedRequest(@Nullable ExceptionHandlingConfigurer<?> handling) {
		return this.ownLoginPage || formerEntryPoint(handling) != null;
	}

	private boolean isOurs(HttpServletRequest request) {
		boolean navigation = Requests.isNavigation(request);
		if (hasSessionCredentials(request) || (BearerChallenge.of(request).isPresent() && !navigation)) {
			return true;
		}
		// Beside formLogin, Basic did not prompt a browser either.
		return this.basic ? (navigation && this.formerLoginPage != null) : !(this.ownLoginPage && navigation);
	}

	private void commence(HttpServletRequest request, HttpServletResponse response, AuthenticationException failure)
			throws IOException {
		LoginPage login = this.formerLoginPage;
		if (login == null || hasSessionCredentials(request) || request.getDispatcherType() == DispatcherType.ERROR) {
			this.entryPoint.commence(request, response, failure);
		}
		else if (login.signInPages().contains(Requests.path(request))) {
			// A redirect to sign in would lead back here.
			logger.error("%s is in auth.ui.pages, but the security filter chain denies it. Add it to a permitAll() rule"
				.formatted(LogText.of(Requests.path(request))));
			this.errors.writeForbidden(request, response);
		}
		else if (request.getHeader(HttpHeaders.ACCEPT) == null && isPlainClient(request)) {
			response.setStatus(HttpServletResponse.SC_FOUND);
			response.setHeader(HttpHeaders.LOCATION, this.site.prefix() + login.path());
		}
		else {
			this.entryPoint.commence(request, response, failure);
		}
	}

	private void deny(HttpServletRequest request, HttpServletResponse response, AccessDeniedException denial)
			throws IOException, ServletException {
		// With another login, a missing CSRF token does not imply a missing session.
		boolean plainDenial = !hasSessionCredentials(request)
				&& (this.basic || this.ownLoginPage || (this.formerLoginPage != null && isPlainClient(request)));
		(plainDenial ? new AccessDeniedHandlerImpl() : this.deniedHandler).handle(request, response, denial);
	}

	/**
	 * A client that is neither a browser, a WebSocket nor an OAuth client, such as
	 * MockMvc. It gets the responses that {@code formLogin} gave it.
	 */
	private static boolean isPlainClient(HttpServletRequest request) {
		return request.getHeader(HttpHeaders.ORIGIN) == null && request.getHeader("Sec-Fetch-Mode") == null
				&& request.getHeader(HttpHeaders.UPGRADE) == null && BearerChallenge.of(request).isEmpty();
	}

	private static boolean hasSessionCredentials(HttpServletRequest request) {
		return RequestSession.of(request)
			.filter((found) -> found.bearer() || (found.status() != RequestSession.Status.ABSENT
					&& found.status() != RequestSession.Status.INVALID))
			.isPresent();
	}

}
