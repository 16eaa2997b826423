package dev.authstarter.web.internal.route;

import java.util.Map;
import java.util.Optional;

import jakarta.servlet.http.HttpServletRequest;

/**
 * A controller that leaves some requests for its paths to the next controller or to the
 * application.
 */
public interface ConditionalController {

	/**
	 * Called before the request's size is checked, so it must not read parameters.
	 * @return an argument for the handler method, or empty to decline the request
	 */
	Optional<?> select(Map<String, String> pathVariables, HttpServletRequest request);

}
