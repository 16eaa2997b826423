package dev.authstarter.web.internal.route;

import java.util.Map;
import java.util.Optional;

import jakarta.servlet.http.HttpServletRequest;

/**
 * A controller that leaves some requests for its paths to the next one, or to the
 * application.
 */
public interface ConditionalController {

	/**
	 * Asked before the request's size is checked, so it must read no parameter.
	 * @return an argument for the handler, if the request is this controller's
	 */
	Optional<?> select(Map<String, String> pathVariables, HttpServletRequest request);

}
