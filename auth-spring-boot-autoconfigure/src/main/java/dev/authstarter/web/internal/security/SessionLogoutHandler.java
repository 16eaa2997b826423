package dev.authstarter.web.internal.security;

import java.util.Set;

import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionAuthentication;
import dev.authstarter.session.internal.SessionListeners;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.session.internal.cookie.HttpSessionBinding;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.token.internal.ResourceTokens;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.authentication.logout.LogoutHandler;
import org.springframework.security.web.servletapi.SecurityContextHolderAwareRequestWrapper;
import org.springframework.web.util.WebUtils;

/**
 * Makes Spring Security's logout revoke the session and clear its cookie. It is the first
 * handler, and throws if it cannot, so that no success is reported while the session
 * lives on.
 */
public final class SessionLogoutHandler implements LogoutHandler {

	/** A link, also in a frame, or a script's call. */
	private static final Set<String> INTENDED_DESTINATIONS = Set.of("document", "frame", "iframe", "empty");

	private final SessionResolver resolver;

	private final CookieSessions cookies;

	private final CrossSiteCheck crossSite;

	public SessionLogoutHandler(SessionResolver resolver, CookieSessions cookies, CrossSiteCheck crossSite) {
		this.resolver = resolver;
		this.cookies = cookies;
		this.crossSite = crossSite;
	}

	@Override
	public void logout(HttpServletRequest request, HttpServletResponse response,
			@Nullable Authentication authentication) {
		RequestSession found = this.resolver.resolveForChange(request, response);
		if (found.status() == RequestSession.Status.CROSS_SITE || isUnintendedGet(found, request)) {
			// Another login's single logout, such as SAML's, has checks of its own.
			if (authentication != null && !(authentication instanceof SessionAuthentication
					|| authentication instanceof AnonymousAuthenticationToken)) {
				return;
			}
			throw new Refusal(ErrorCodes.CROSS_SITE,
					"CSRF protection rejected the logout: it came from another site, an image or a prefetch.");
		}
		if (Requests.bearerToken(request).filter(ResourceTokens::hasResourceTokenType).isPresent()) {
			throw new Refusal(ErrorCodes.FORBIDDEN, ResourceTokens.SIGN_OUT_NOT_ALLOWED);
		}
		if (authentication != null) {
			// A later handler publishes the LogoutSuccessEvent.
			SessionListeners.skipSignOut(request);
		}
		HttpSessionBinding.of(request).leaveToLogoutHandlers();
		signOut(found.bearer(), request, response);
	}

	/** Completes a logout that the application's own code has made. */
	public void signOutManually(HttpServletRequest request, HttpServletResponse response) {
		signOut(false, request, response);
		HttpSessionBinding.of(request).release(request);
	}

	private void signOut(boolean bearer, HttpServletRequest request, HttpServletResponse response) {
		this.cookies.signOut(request, response);
		new RequestSession(RequestSession.Status.ABSENT, null, bearer).saveTo(request);
	}

	/**
	 * With CSRF tokens off, {@code LogoutFilter} also accepts a GET. A controller that
	 * calls {@code request.logout()} has chosen its HTTP method itself.
	 */
	private boolean isUnintendedGet(RequestSession found, HttpServletRequest request) {
		return !found.bearer() && !Requests.isUnsafe(request)
				&& (this.crossSite.isCrossSite(request) || isEmbeddedOrPrefetched(request))
				&& WebUtils.getNativeRequest(request, SecurityContextHolderAwareRequestWrapper.class) == null;
	}

	/** Another user may have written the page's images and links. */
	private static boolean isEmbeddedOrPrefetched(HttpServletRequest request) {
		String destination = request.getHeader("Sec-Fetch-Dest");
		return (destination != null && !INTENDED_DESTINATIONS.contains(destination))
				|| request.getHeader("Sec-Purpose") != null;
	}

	/** The request may not sign its session out. */
	static final class Refusal extends AccessDeniedException {

		private final String code;

		Refusal(String code, String detail) {
			super(detail);
			this.code = code;
		}

		String code() {
			return this.code;
		}

	}

}
