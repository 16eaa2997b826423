package dev.authstarter.web.internal.route;

import java.util.Optional;

import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;

import org.springframework.web.method.HandlerMethod;

/**
 * Lets a feature answer in place of any auth route that may use the browser's cookies.
 * Beans run in order.
 */
@FunctionalInterface
public interface RouteRestriction {

	/** Returns empty to let the handler serve the request. */
	Optional<Reply> check(HandlerMethod handler, RouteRequest routeRequest);

}
