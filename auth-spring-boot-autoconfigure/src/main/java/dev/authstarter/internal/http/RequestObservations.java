package dev.authstarter.internal.http;

import io.micrometer.observation.Observation;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.web.filter.ServerHttpObservationFilter;

/**
 * Gives {@code http.server.requests} what Spring MVC would, for the auth routes, which
 * never reach it. Nothing happens if the application does not observe requests.
 */
public final class RequestObservations {

	private static final String OBSERVATION = ServerHttpObservationFilter.class.getName() + ".observation";

	private RequestObservations() {
	}

	/** The pattern becomes the {@code uri} tag, so it must not come from the request. */
	public static void setRoute(HttpServletRequest request, String pattern) {
		ServerHttpObservationFilter.findObservationContext(request)
			.ifPresent((context) -> context.setPathPattern(pattern));
	}

	/** Records an exception that was answered with the status, if that is a 5xx. */
	public static void recordIfServerError(HttpServletRequest request, int status, Throwable failure) {
		if (status < 500) {
			return;
		}
		// Only the observation itself also marks the span as failed, and Spring Framework
		// 7.0 has no method that returns it.
		if (request.getAttribute(OBSERVATION) instanceof Observation observation) {
			observation.error(failure);
		}
		else {
			ServerHttpObservationFilter.findObservationContext(request)
				.ifPresent((context) -> context.setError(failure));
		}
	}

}
