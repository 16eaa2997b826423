package dev.authstarter.web.internal.route;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * CORS and HEAD handling of a route, on its controller or method. The default is
 * {@link Cors#ALLOWED_ORIGINS}.
 */
@Target({ ElementType.TYPE, ElementType.METHOD })
@Retention(RetentionPolicy.RUNTIME)
public @interface RouteOptions {

	Cors value();

	/** Whether a GET mapping also accepts HEAD. */
	boolean head() default true;

	enum Cors {

		NONE, ALLOWED_ORIGINS,

		/** Safe only for a route that uses no cookie. */
		ANY_ORIGIN

	}

}
