package dev.authstarter.web.internal.security;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.resource.internal.BearerChallengeResponse;
import dev.authstarter.session.internal.SessionAuthentication;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionTypeDescriptor;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.web.internal.page.ProblemResponses;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpHeaders;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.AuthenticationEntryPoint;
import org.springframework.security.web.access.AccessDeniedHandler;
import org.springframework.security.web.access.AccessDeniedHandlerImpl;
import org.springframework.security.web.access.WebInvocationPrivilegeEvaluator;
import org.springframework.security.web.csrf.CsrfException;

/** Answers a request that needs a session and has none that will do. */
public final class SessionEntryPoint implements AuthenticationEntryPoint, AccessDeniedHandler {

	private static final String NO_SESSION = "no_session";

	private final AccessDeniedHandler standard = new AccessDeniedHandlerImpl();

	private final MissingFactorHandler missingFactorHandler;

	private final ErrorResponseWriter answers;

	private final MvcCorsSupport cors;

	private final Site site;

	private final SessionCodec codec;

	private final Predicate<String> delivered;

	private final Supplier<WebInvocationPrivilegeEvaluator> rules;

	/**
	 * The rules are looked up late, since the chains that hold them need this.
	 * @param delivered whether a token is one that a sign-in has put into a URL
	 */
	public SessionEntryPoint(Site site, SessionCodec codec, Predicate<String> delivered,
			Supplier<WebInvocationPrivilegeEvaluator> rules, StepUpService stepUp, ErrorResponseWriter answers,
			MvcCorsSupport cors) {
		this.missingFactorHandler = new MissingFactorHandler(stepUp);
		this.answers = answers;
		this.cors = cors;
		this.site = site;
		this.codec = codec;
		this.delivered = delivered;
		this.rules = rules;
	}

	@Override
	public void commence(HttpServletRequest request, HttpServletResponse response, AuthenticationException ex)
			throws IOException {
		// A chain that closes its error page must not turn a 404 into a 401.
		if (request.getDispatcherType() != DispatcherType.ERROR) {
			this.cors.addTo(request, response);
			refuse(request, response);
		}
	}

	private void refuse(HttpServletRequest request, HttpServletResponse response) throws IOException {
		RequestSession found = RequestSession.of(request).orElse(RequestSession.ABSENT);
		boolean page = ErrorResponseWriter.wantsPage(request);
		boolean pageLoad = page && !Requests.isUnsafe(request);
		VerifiedSession<?> session = found.session();
		if (found.status() == RequestSession.Status.UNAVAILABLE) {
			this.answers.writeUnavailable(request, response);
		}
		else if (found.status() == RequestSession.Status.CROSS_SITE) {
			forbid(ErrorCodes.CROSS_SITE,
					"The request relies on the session cookie, but its origin is not in auth.allowed-origins.", request,
					response);
		}
		else if (session != null) {
			SessionTypeDescriptor kind = this.codec.descriptorOf(session.properties());
			Optional<String> home = (pageLoad && SessionPathRestriction.excludes(kind, request))
					? SessionPathRestriction.homePath(kind) : Optional.empty();
			if (home.isPresent()) {
				redirectWithReturn(this.site.url(home.get()), request, response);
			}
			else {
				forbid(request, response);
			}
		}
		else if (pageLoad && !carriesToken(request)) {
			redirectWithReturn(this.site.signInUrl(), request, response);
		}
		else {
			sendUnauthorized(found, page, request, response);
		}
	}

	/** A redirect would drop a posted form without saying so. */
	private void sendUnauthorized(RequestSession found, boolean page, HttpServletRequest request,
			HttpServletResponse response) throws IOException {
		response.setHeader(HttpHeaders.WWW_AUTHENTICATE, found.bearer() ? "Bearer error=\"invalid_token\"" : "Bearer");
		if (!page) {
			ProblemResponses.write(response, 401, NO_SESSION,
					"This needs a valid session. Sign in at " + this.site.signInUrl());
		}
		else if (Requests.isUnsafe(request)) {
			this.answers.writePage(401, Map.of("error", NO_SESSION, "field", "form", "retry",
					withReturnTarget(this.site.signInUrl(), request)), request, response);
		}
		else {
			// Its URL holds a token, which must not be passed on.
			this.answers.writePage(401, Map.of("error", NO_SESSION, "retry", this.site.signInUrl()), request, response);
		}
	}

	@Override
	public void handle(HttpServletRequest request, HttpServletResponse response, AccessDeniedException denial)
			throws IOException, ServletException {
		RequestSession found = RequestSession.of(request).orElse(RequestSession.ABSENT);
		VerifiedSession<?> session = found.session();
		this.cors.addTo(request, response);
		if (session != null && !response.isCommitted()
				&& SecurityContextHolder.getContext().getAuthentication() instanceof SessionAuthentication
				&& this.missingFactorHandler.handle(denial, session.assurance(), request, response)) {
			return;
		}
		if (session != null && found.bearer() && !response.isCommitted()
				&& BearerChallengeResponse.of(request).filter((answer) -> answer.requireScopesOf(denial)).isPresent()) {
			ProblemResponses.write(response, 403, BearerChallengeResponse.INSUFFICIENT_SCOPE,
					"The token lacks a scope that this needs.");
		}
		else if (denial instanceof CsrfException && found.session() == null && requiresAuthentication(request)) {
			// No CSRF token would have helped: what the caller lacks is a session.
			refuse(request, response);
		}
		else if (found.session() != null && !Requests.isNavigation(request) && !response.isCommitted()) {
			forbid(request, response);
		}
		else {
			this.standard.handle(request, response, denial);
		}
	}

	private boolean requiresAuthentication(HttpServletRequest request) {
		Authentication current = SecurityContextHolder.getContext().getAuthentication();
		Authentication anonymous = new AnonymousAuthenticationToken("auth", "anonymousUser",
				AuthorityUtils.createAuthorityList("ROLE_ANONYMOUS"));
		return current == null && !this.rules.get()
			.isAllowed(request.getContextPath(), Requests.path(request), request.getMethod(), anonymous);
	}

	private void forbid(HttpServletRequest request, HttpServletResponse response) throws IOException {
		forbid("forbidden", "This session may not do that.", request, response);
	}

	private void forbid(String code, String detail, HttpServletRequest request, HttpServletResponse response)
			throws IOException {
		if (ErrorResponseWriter.wantsPage(request)) {
			this.answers.writePage(403, Map.of("error", code), request, response);
		}
		else {
			ProblemResponses.write(response, 403, code, detail);
		}
	}

	/**
	 * A sign-in has just delivered {@code ?token=} here, so another would only come round
	 * again.
	 */
	private boolean carriesToken(HttpServletRequest request) {
		return Requests.field(request, "token").filter(this.delivered).isPresent();
	}

	private void redirectWithReturn(String url, HttpServletRequest request, HttpServletResponse response) {
		response.setStatus(HttpServletResponse.SC_FOUND);
		response.setHeader(HttpHeaders.LOCATION, withReturnTarget(url, request));
	}

	private String withReturnTarget(String url, HttpServletRequest request) {
		return Urls.withQuery(url, RedirectTargets.PARAMETER, this.answers.currentPagePath(request).orElse(null));
	}

}
