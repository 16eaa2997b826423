package dev.authstarter.session;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Lets a Spring MVC controller method handle a {@code POST}, {@code PUT}, {@code PATCH}
 * or {@code DELETE} during an {@linkplain SessionContext#impersonate impersonation},
 * which is otherwise read-only. Use it for a search form, or for a change that support
 * staff are meant to make.
 *
 * <pre class="code">
 * &#64;AllowImpersonation
 * &#64;PostMapping("/orders/search")
 * List&lt;Order&gt; search(&#64;AuthSession User user, &#64;RequestBody Query query) {
 *     return this.orders.find(user.id(), query);
 * }
 * </pre>
 * <ul>
 * <li>It applies to one method, so that a method that is added to the controller later is
 * refused.</li>
 * <li>It works only in the application's main {@code DispatcherServlet}. Other servlets,
 * functional routes and Actuator endpoints are always read-only.</li>
 * <li>If the method forwards to another controller method, that needs the annotation
 * too.</li>
 * <li>The method still cannot change the account or its sessions, and {@link StepUp}
 * still refuses the request.</li>
 * </ul>
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface AllowImpersonation {

}
