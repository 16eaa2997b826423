package dev.authstarter.web.internal.security;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;

import org.springframework.security.web.firewall.FirewalledRequest;

/**
 * Spring Security's firewall runs a regular expression over each header value that is
 * read, which is slow for a long bearer token. It adds nothing there, since a token with
 * any character outside base64url is refused anyway.
 */
final class FirewalledRequests {

	private static final String SPRING_SECURITY = "org.springframework.security.web.";

	private FirewalledRequests() {
	}

	/**
	 * The request before the firewall wrapped it. A request that the application has
	 * wrapped is returned as it is, since the wrapper may supply the token.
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
