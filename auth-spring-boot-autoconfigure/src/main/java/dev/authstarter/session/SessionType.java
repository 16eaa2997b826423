package dev.authstarter.session;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Put this on a record to make it a kind of session:
 *
 * <pre>
 * &#64;SessionType("user")
 * public record User(&#64;SessionSubject String id, String email) {}
 * </pre>
 *
 * Such records are found in the application's packages, unless a {@link SessionTypes}
 * bean lists them. The components travel in the token, signed but readable by its holder.
 * <p>
 * A record may change while its tokens are about: an unknown property is ignored, a
 * missing {@code @Nullable} or {@code Optional} one is empty, and a token that lacks any
 * other is no session.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface SessionType {

	/** The type's name in tokens. It must be unique, and not {@code public}. */
	String value();

	/**
	 * Restricts the type to these path patterns. On any other protected path a navigation
	 * is redirected to the first of them, and other requests get 403.
	 */
	String[] paths() default {};

}
