package dev.authstarter.web.internal.security;

import java.util.List;
import java.util.Objects;
import java.util.Optional;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.CorsConfigurationSource;

/**
 * Reads the application's Spring MVC CORS rules ({@code @CrossOrigin} and {@code
 * addCorsMappings}) for requests that are answered before they reach MVC.
 */
public final class MvcCorsSupport {

	private final MvcHandlerLookup handlers;

	public MvcCorsSupport(MvcHandlerLookup handlers) {
		this.handlers = handlers;
	}

	/**
	 * Adds the handler's CORS headers to an error response. Without them a script sees a
	 * network error instead of the 401 or 403.
	 */
	void addTo(HttpServletRequest request, HttpServletResponse response) {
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
			CorsPolicy.exposeHeaders(Objects.requireNonNullElse(rules.getExposedHeaders(), List.of()), response);
		});
	}

	/**
	 * The handler's exposed headers, which MVC omits once a filter has allowed the
	 * origin.
	 */
	List<String> exposedHeaders(HttpServletRequest request) {
		return rulesFor(request).filter((rules) -> rules.checkOrigin(request.getHeader(HttpHeaders.ORIGIN)) != null)
			.map(CorsConfiguration::getExposedHeaders)
			.orElse(List.of());
	}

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
