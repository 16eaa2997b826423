package dev.authstarter.web.internal.security;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.internal.Origin;
import dev.authstarter.internal.http.AllowedOrigins;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;
import org.springframework.web.cors.CorsUtils;

/**
 * Allows credentialed requests from {@code auth.allowed-origins}. Unlike Spring's CORS
 * filter it rejects nothing, so providers can post their callbacks and the application's
 * own CORS rules still apply.
 */
public final class CorsPolicy {

	private final AllowedOrigins allowed;

	private final MvcCorsSupport mvc;

	public CorsPolicy(AllowedOrigins allowed, MvcCorsSupport mvc) {
		this.allowed = allowed;
		this.mvc = mvc;
	}

	/**
	 * Adds the headers for an allowed origin, and returns true if it answered a
	 * preflight.
	 */
	public boolean handle(HttpServletRequest request, HttpServletResponse response) {
		if (this.allowed.isEmpty()) {
			return false;
		}
		response.addHeader(HttpHeaders.VARY, HttpHeaders.ORIGIN);
		String origin = request.getHeader(HttpHeaders.ORIGIN);
		if (Origin.of(origin).filter(this.allowed::allows).isEmpty()) {
			return false;
		}
		response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_CREDENTIALS, "true");
		return allow(origin, request, response);
	}

	/**
	 * Like {@link #handle}, and also exposes the headers that the application's own CORS
	 * rules name.
	 */
	boolean handleApplicationRequest(HttpServletRequest request, HttpServletResponse response) {
		if (handle(request, response)) {
			return true;
		}
		if (!this.allowed.isEmpty() && response.containsHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_CREDENTIALS)) {
			exposeHeaders(this.mvc.exposedHeaders(request), response);
		}
		return false;
	}

	/**
	 * Like {@link #handle}, for a route that uses no cookie and so is open to any origin.
	 */
	public static boolean handleAnyOrigin(HttpServletRequest request, HttpServletResponse response) {
		return allow("*", request, response);
	}

	/** Keeps the headers that the application's CORS filter has already exposed. */
	static void exposeHeaders(List<String> more, HttpServletResponse response) {
		response.setHeader(HttpHeaders.ACCESS_CONTROL_EXPOSE_HEADERS,
				Stream
					.of(response.getHeaders(HttpHeaders.ACCESS_CONTROL_EXPOSE_HEADERS),
							List.of(HttpHeaders.WWW_AUTHENTICATE, HttpHeaders.RETRY_AFTER), more)
					.flatMap(Collection::stream)
					.flatMap((names) -> Stream.of(StringUtils.tokenizeToStringArray(names, ",")))
					.distinct()
					.collect(Collectors.joining(", ")));
	}

	private static boolean allow(String origin, HttpServletRequest request, HttpServletResponse response) {
		response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, origin);
		if (!CorsUtils.isPreFlightRequest(request)) {
			exposeHeaders(List.of(), response);
			return false;
		}
		response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_METHODS,
				request.getHeader(HttpHeaders.ACCESS_CONTROL_REQUEST_METHOD));
		Optional.ofNullable(request.getHeader(HttpHeaders.ACCESS_CONTROL_REQUEST_HEADERS))
			.ifPresent((headers) -> response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_HEADERS, headers));
		response.setHeader(HttpHeaders.ACCESS_CONTROL_MAX_AGE, "1800");
		response.setStatus(HttpServletResponse.SC_NO_CONTENT);
		return true;
	}

}
