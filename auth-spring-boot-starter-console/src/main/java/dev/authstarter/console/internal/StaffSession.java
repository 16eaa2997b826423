package dev.authstarter.console.internal;

import java.util.Set;

import dev.authstarter.signin.internal.RouteRequest;
import jakarta.servlet.http.HttpServletRequest;

/**
 * A request that {@link ConsoleAccess} has admitted.
 *
 * @param authorities those that the member of staff has now, before the role hierarchy
 */
record StaffSession(String subject, Set<String> authorities, RouteRequest route) {

	HttpServletRequest http() {
		return this.route.request();
	}

}
