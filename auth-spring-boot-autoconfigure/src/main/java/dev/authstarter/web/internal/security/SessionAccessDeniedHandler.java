package dev.authstarter.web.internal.security;

import java.io.IOException;
import java.util.function.Supplier;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionAuthentication;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.web.internal.page.ProblemResponses;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.access.AccessDeniedHandler;
import org.springframework.security.web.access.AccessDeniedHandlerImpl;
import org.springframework.security.web.access.WebInvocationPrivilegeEvaluator;
import org.springframework.security.web.csrf.CsrfException;

/**
 * Answers a denied request with a step-up, a scope challenge, a sign-in or a 403,
 * whichever could get the client in.
 */
public final class SessionAccessDeniedHandler implements AccessDeniedHandler {

	/** The principal with which to ask what a chain permits without credentials. */
	public static final Authentication ANONYMOUS = new AnonymousAuthenticationToken("auth", "anonymousUser",
			AuthorityUtils.createAuthorityList("ROLE_ANONYMOUS"));

	private final SessionEntryPoint entryPoint;

	private final MissingFactorHandler missingFactors;

	private final ErrorResponseWriter errors;

	private final MvcCorsSupport cors;

	private final Supplier<WebInvocationPrivilegeEvaluator> privileges;

	/**
	 * @param privileges resolved lazily, because it depends on the chains that use this
	 */
	public SessionAccessDeniedHandler(SessionEntryPoint entryPoint, StepUpService stepUp, ErrorResponseWriter errors,
			MvcCorsSupport cors, Supplier<WebInvocationPrivilegeEvaluator> privileges) {
		this.entryPoint = entryPoint;
		this.missingFactors = new MissingFactorHandler(stepUp);
		this.errors = errors;
		this.cors = cors;
		this.privileges = privileges;
	}

	@Override
	public void handle(HttpServletRequest request, HttpServletResponse response, AccessDeniedException denial)
			throws IOException, ServletException {
		RequestSession found = RequestSession.of(request).orElse(RequestSession.ABSENT);
		VerifiedSession<?> session = found.session();
		Authentication authentication = SecurityContextHolder.getContext().getAuthentication();
		boolean canAnswerSession = session != null && !response.isCommitted();
		this.cors.addTo(request, response);
		if (session != null && canAnswerSession && authentication instanceof SessionAuthentication
				&& this.missingFactors.handle(denial, session.assurance(), request, response)) {
			return;
		}
		BearerChallenge challenge = BearerChallenge.of(request).orElse(null);
		if (canAnswerSession && found.bearer() && challenge != null && challenge.requireScopesOf(denial)) {
			ProblemResponses.write(response, 403, BearerChallenge.INSUFFICIENT_SCOPE,
					"The token lacks a scope that this needs.");
		}
		else if (denial instanceof CsrfException && session == null && authentication == null
				&& !permitsAnonymous(request)) {
			// A CSRF token would not have helped, because the client lacks a session.
			this.entryPoint.respond(request, response);
		}
		else if (canAnswerSession && !Requests.isNavigation(request)) {
			this.errors.writeForbidden(request, response);
		}
		else {
			new AccessDeniedHandlerImpl().handle(request, response, denial);
		}
	}

	private boolean permitsAnonymous(HttpServletRequest request) {
		return this.privileges.get()
			.isAllowed(request.getContextPath(), Requests.path(request), request.getMethod(), ANONYMOUS);
	}

}
