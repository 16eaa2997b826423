package dev.authstarter.web.internal.security;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.PrincipalUnavailableException;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionTypeDescriptor;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.web.internal.page.ProblemResponses;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpHeaders;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.web.AuthenticationEntryPoint;
import org.springframework.web.util.WebUtils;

/** Answers a request that needs a session and has no usable one. */
public final class SessionEntryPoint implements AuthenticationEntryPoint {

	private static final String NO_SESSION = "no_session";

	private final Site site;

	private final SessionCodec codec;

	private final Predicate<String> signInToken;

	private final ErrorResponseWriter errors;

	private final CorsPolicy cors;

	/**
	 * Creates an entry point.
	 * @param signInToken tests whether a sign-in has delivered a token in a URL
	 */
	public SessionEntryPoint(Site site, SessionCodec codec, Predicate<String> signInToken, ErrorResponseWriter errors,
			CorsPolicy cors) {
		this.site = site;
		this.codec = codec;
		this.signInToken = signInToken;
		this.errors = errors;
		this.cors = cors;
	}

	@Override
	public void commence(HttpServletRequest request, HttpServletResponse response, AuthenticationException ex)
			throws IOException {
		// A chain that protects its error page must not turn a 404 into a 401.
		if (request.getDispatcherType() != DispatcherType.ERROR) {
			if (ex instanceof PrincipalUnavailableException failure) {
				RequestSession.of(request).ifPresent((found) -> found.without(failure).saveTo(request));
				// A template may have begun its page before it asked for the principal.
				ErrorResponseWriter.discardBody(response);
				// After an exception handler's view, the container would answer with 500.
				WebUtils.clearErrorRequestAttributes(request);
			}
			this.cors.addToError(request, response);
			respond(request, response);
		}
	}

	void respond(HttpServletRequest request, HttpServletResponse response) throws IOException {
		RequestSession found = RequestSession.of(request).orElse(RequestSession.ABSENT);
		boolean page = ErrorResponseWriter.wantsPage(request);
		boolean pageLoad = page && !Requests.isUnsafe(request);
		VerifiedSession<?> session = found.session();
		if (found.status() == RequestSession.Status.UNAVAILABLE) {
			this.errors.writeUnavailable(request, response);
		}
		else if (found.status() == RequestSession.Status.CROSS_SITE) {
			this.errors.writeForbidden(ErrorCodes.CROSS_SITE,
					"CSRF protection rejected the request: it uses the session cookie, "
							+ "but its origin is not in auth.allowed-origins.",
					request, response);
		}
		else if (session != null) {
			SessionTypeDescriptor type = this.codec.descriptorOf(session.properties());
			Optional<String> home = (pageLoad && SessionPathRestriction.excludes(type, request))
					? SessionPathRestriction.homePath(type) : Optional.empty();
			if (home.isPresent()) {
				redirectWithReturn(this.site.url(home.get()), request, response);
			}
			else {
				this.errors.writeForbidden(request, response);
			}
		}
		else if (pageLoad && !carriesToken(request)) {
			redirectWithReturn(this.site.signInUrl(), request, response);
		}
		else {
			sendUnauthorized(found, page, request, response);
		}
	}

	/** Does not redirect, which would silently drop a posted form. */
	private void sendUnauthorized(RequestSession found, boolean page, HttpServletRequest request,
			HttpServletResponse response) throws IOException {
		response.setHeader(HttpHeaders.WWW_AUTHENTICATE, found.bearer() ? "Bearer error=\"invalid_token\"" : "Bearer");
		if (!page) {
			ProblemResponses.write(response, 401, NO_SESSION,
					"Authentication is required. Sign in at " + this.site.signInUrl());
		}
		else if (Requests.isUnsafe(request)) {
			this.errors.writePage(401, Map.of("error", NO_SESSION, "field", "form", "retry",
					withReturnTarget(this.site.signInUrl(), request)), request, response);
		}
		else {
			// The current URL holds a token, so it must not become the return target.
			this.errors.writePage(401, Map.of("error", NO_SESSION, "retry", this.site.signInUrl()), request, response);
		}
	}

	/**
	 * Whether a sign-in has just delivered {@code ?token=} here, in which case
	 * redirecting to sign in would loop.
	 */
	private boolean carriesToken(HttpServletRequest request) {
		return Requests.field(request, "token").filter(this.signInToken).isPresent();
	}

	private void redirectWithReturn(String url, HttpServletRequest request, HttpServletResponse response) {
		response.setStatus(HttpServletResponse.SC_FOUND);
		response.setHeader(HttpHeaders.LOCATION, withReturnTarget(url, request));
	}

	private String withReturnTarget(String url, HttpServletRequest request) {
		return Urls.withQuery(url, RedirectTargets.PARAMETER, this.errors.currentPagePath(request).orElse(null));
	}

}
