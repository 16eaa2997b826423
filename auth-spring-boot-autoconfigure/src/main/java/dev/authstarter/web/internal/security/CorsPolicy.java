package dev.authstarter.web.internal.security;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.internal.Origin;
import dev.authstarter.internal.http.AllowedOrigins;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.util.StringUtils;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.CorsConfigurationSource;
import org.springframework.web.cors.CorsUtils;

/**
 * Allows credentialed requests from {@code auth.allowed-origins}. Unlike Spring's CORS
 * filter it rejects nothing, so providers can post their callbacks and the application's
 * own CORS rules still apply.
 */
public final class CorsPolicy {

	private final AllowedOrigins allowed;

	private final MvcHandlerLookup handlers;

	public CorsPolicy(AllowedOrigins allowed, MvcHandlerLookup handlers) {
		this.allowed = allowed;
		this.handlers = handlers;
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
			// MVC omits the handler's exposed headers once a filter has allowed the
			// origin.
			exposeHeaders(rulesFor(request)
				.filter((rules) -> rules.checkOrigin(request.getHeader(HttpHeaders.ORIGIN)) != null)
				.map(CorsConfiguration::getExposedHeaders)
				.orElse(List.of()), response);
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
	private static void exposeHeaders(List<String> more, HttpServletResponse response) {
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

	/**
	 * Adds the handler's CORS headers to an error response. Without them a script sees a
	 * network error instead of the 401 or 403.
	 */
	public void addToError(HttpServletRequest request, HttpServletResponse response) {
		String origin = request.getHeader(HttpHeaders.ORIGIN);
		if (origin == null || response.containsHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN)) {
			return;
		}
		rulesFor(request).ifPresent((rules) -> {
			response.addHeader(HttpHeaders.VARY, HttpHeaders.ORIGIN);
			String allowed = rules.checkOrigin(origin);
			if (allowed == null || rules.checkHttpMethod(HttpMethod.valueOf(request.getMethod())) == null) {
				return;
			}
			response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, allowed);
			if (Boolean.TRUE.equals(rules.getAllowCredentials())) {
				response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_CREDENTIALS, "true");
			}
			exposeHeaders(Objects.requireNonNullElse(rules.getExposedHeaders(), List.of()), response);
		});
	}

	/** The handler's rules from {@code @CrossOrigin} and {@code addCorsMappings}. */
	private Optional<CorsConfiguration> rulesFor(HttpServletRequest request) {
		HttpServletRequest probe = new IsolatedAttributesRequest(request);
		return this.handlers.find(probe)
			.stream()
			.flatMap((found) -> found.chain().getInterceptorList().stream())
			.filter(CorsConfigurationSource.class::isInstance)
			.findFirst()
			.map((source) -> ((CorsConfigurationSource) source).getCorsConfiguration(probe));
	}

}
