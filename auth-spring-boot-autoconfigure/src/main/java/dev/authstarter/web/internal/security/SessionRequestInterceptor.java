package dev.authstarter.web.internal.security;

import java.util.Optional;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Lets a feature answer a request to the application, or decorate its response. Beans run
 * in order on the initial dispatch, after CORS for the allowed origins and before the
 * credentials are read.
 */
@FunctionalInterface
public interface SessionRequestInterceptor {

	/** Returns the response to continue with, or empty if the request was answered. */
	Optional<HttpServletResponse> intercept(HttpServletRequest request, HttpServletResponse response);

}
