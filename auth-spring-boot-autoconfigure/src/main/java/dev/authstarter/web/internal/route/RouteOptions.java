package dev.authstarter.web.internal.route;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Who may call a route, on its controller or its method. Without it: scripts of the
 * allowed origins.
 */
@Target({ ElementType.TYPE, ElementType.METHOD })
@Retention(RetentionPolicy.RUNTIME)
public @interface RouteOptions {

	/** Which other origins' scripts may (CORS). */
	Cors value();

	/** Whether a GET mapping also takes HEAD. */
	boolean head() default true;

	enum Cors {

		NONE, ALLOWED_ORIGINS,

		/** Safe only for a route that takes no cookie. */
		ANY_ORIGIN

	}

}
