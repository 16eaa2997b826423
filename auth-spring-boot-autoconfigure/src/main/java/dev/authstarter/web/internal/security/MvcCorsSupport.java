package dev.authstarter.web.internal.security;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.CorsConfigurationSource;
import org.springframework.web.servlet.HandlerMapping;

/**
 * The application's own CORS rules in Spring MVC ({@code @CrossOrigin} and
 * {@code addCorsMappings}), which MVC applies only to a request that reaches it.
 */
public final class MvcCorsSupport {

	private final Supplier<List<HandlerMapping>> mappings;

	public MvcCorsSupport(Supplier<List<HandlerMapping>> mappings) {
		this.mappings = SingletonSupplier.of(mappings);
	}

	/**
	 * Lets a script that could read the controller's answer read a refusal too. Otherwise
	 * it sees a network error in place of a 401.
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

	/** MVC adds nothing of its own once a filter has allowed the origin. */
	List<String> exposedHeaders(HttpServletRequest request) {
		return rulesFor(request).filter((rules) -> rules.checkOrigin(request.getHeader(HttpHeaders.ORIGIN)) != null)
			.map(CorsConfiguration::getExposedHeaders)
			.orElse(List.of());
	}

	private Optional<CorsConfiguration> rulesFor(HttpServletRequest request) {
		HttpServletRequest probe = new IsolatedAttributesRequest(request);
		return MvcHandlerLookup.find(probe, this.mappings.get())
			.stream()
			.flatMap((found) -> found.chain().getInterceptorList().stream())
			.filter(CorsConfigurationSource.class::isInstance)
			.findFirst()
			.map((source) -> ((CorsConfigurationSource) source).getCorsConfiguration(probe));
	}

}
