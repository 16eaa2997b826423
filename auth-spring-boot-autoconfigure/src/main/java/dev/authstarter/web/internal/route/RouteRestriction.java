package dev.authstarter.web.internal.route;

import java.util.Optional;

import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.web.method.HandlerMethod;

/**
 * Lets a feature answer in place of any auth route that may use the browser's cookies.
 * Beans run in order.
 */
@FunctionalInterface
public interface RouteRestriction {

	/**
	 * Returns empty to let the request be served.
	 * @param handler null for a sign-in that the application completes on a path of its
	 * own
	 */
	Optional<Reply> check(@Nullable HandlerMethod handler, RouteRequest routeRequest);

}
