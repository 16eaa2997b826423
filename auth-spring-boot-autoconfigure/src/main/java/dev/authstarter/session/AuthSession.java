package dev.authstarter.session;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Hands the request's session to a controller parameter:
 *
 * <pre>
 * User me(&#64;AuthSession User user) { return user; }
 * </pre>
 *
 * The parameter is a session record, an interface that several of them implement, or a
 * {@link Session} of either. With no session the answer is 401 or the sign-in page; with
 * one of another type it is 403. As an {@code Optional} or {@code @Nullable} parameter it
 * is empty in both cases. On a {@code @MessageMapping} method it stops start-up.
 */
@Target({ ElementType.PARAMETER, ElementType.ANNOTATION_TYPE })
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface AuthSession {

}
