package dev.authstarter.web.internal.httpsession;

import dev.authstarter.session.internal.cookie.HttpSessionBinding;
import dev.authstarter.session.internal.cookie.RequestSession;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.security.web.SecurityFilterChain;

/**
 * Keeps the application's {@code HttpSession} from passing from one user to the next. It
 * never creates one.
 */
public final class HttpSessionGuard {

	private final HttpSessionPolicy policy;

	private final CsrfTokenRenewal csrfTokens;

	public HttpSessionGuard(HttpSessionPolicy policy, ObjectProvider<SecurityFilterChain> chains) {
		this.policy = policy;
		this.csrfTokens = new CsrfTokenRenewal(chains);
	}

	/** Every dispatch of a request gets the same binding. */
	public RequestHttpSession bind(HttpServletRequest request) {
		if (request.getAttribute(HttpSessionBinding.ATTRIBUTE) instanceof RequestHttpSession bound) {
			return bound;
		}
		RequestHttpSession binding = new RequestHttpSession(this.policy, this.csrfTokens);
		request.setAttribute(HttpSessionBinding.ATTRIBUTE, binding);
		return binding;
	}

	/**
	 * The filter for the auth routes. A sign-in page that finds no session ends the last
	 * user's {@code HttpSession}, before a {@code SignInHandler} can read it.
	 */
	public Filter routesFilter() {
		return (servletRequest, response, chain) -> {
			HttpServletRequest request = (HttpServletRequest) servletRequest;
			RequestHttpSession binding = bind(request);
			chain.doFilter(request, response);
			// In the client role, a POST does not refresh an expired access token.
			RequestSession.of(request)
				.filter((found) -> found.session() == null && request.getMethod().equals("GET"))
				.ifPresent((found) -> binding.check(found, request, (HttpServletResponse) response));
			binding.finish(false, request);
		};
	}

}
