package dev.authstarter.web.internal.security;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;

import org.springframework.security.web.firewall.FirewalledRequest;

/**
 * Spring Security's firewall runs a regular expression over each header value that is
 * read. For a bearer token that takes longer than everything else we do, and adds
 * nothing: a token with any character outside base64url is refused anyway.
 */
final class FirewalledRequests {

	private static final String SPRING_SECURITY = "org.springframework.security.web.";

	private FirewalledRequests() {
	}

	/**
	 * The request as the firewall got it; or the given one, if the application has since
	 * wrapped it, which it may have done to supply the token.
	 */
	static HttpServletRequest unwrap(HttpServletRequest request) {
		ServletRequest current = request;
		while (current instanceof HttpServletRequestWrapper wrapper
				&& wrapper.getClass().getName().startsWith(SPRING_SECURITY)) {
			current = wrapper.getRequest();
			if (wrapper instanceof FirewalledRequest) {
				return (HttpServletRequest) current;
			}
		}
		return request;
	}

}
