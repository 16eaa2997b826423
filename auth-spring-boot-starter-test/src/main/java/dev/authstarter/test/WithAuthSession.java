package dev.authstarter.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

import org.springframework.security.test.context.support.WithSecurityContext;

/**
 * Runs a test method or class as a signed-in user, both in MockMvc requests and in direct
 * calls to beans.
 *
 * <pre class="code">
 * &#64;Test
 * &#64;WithAuthSession(type = User.class, properties = """
 *         {"accountId": "a2", "name": "Admin", "admin": true}""")
 * void adminSeesTheAccounts() {
 *     assertThat(this.mvc.get().uri("/admin")).hasStatusOk();
 * }
 * </pre>
 * <p>
 * By default the session counts as neither a recent sign-in nor MFA, so {@code @StepUp}
 * rejects it. A request that has its own session cookie or bearer token, as from
 * {@link AuthRequests}, uses that session instead.
 */
@Target({ ElementType.METHOD, ElementType.TYPE })
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@Documented
@WithSecurityContext(factory = WithAuthSessionFactory.class)
public @interface WithAuthSession {

	/**
	 * The class of the session record, which must be annotated with {@code @SessionType}.
	 */
	Class<?> type();

	/**
	 * The record's components as a JSON object. It must include every component that is
	 * neither {@code @Nullable} nor {@code Optional}.
	 */
	String properties() default "{}";

	/**
	 * How long ago the user signed in, such as {@code 0s} or {@code 2h}. By default the
	 * user has just signed in if {@link #amr()} or {@link #secondFactor()} is set, and
	 * otherwise the session has no authentication time.
	 */
	String signedInAgo() default "";

	/**
	 * The {@linkplain dev.authstarter.session.Session#amr() authentication methods} of
	 * the sign-in, such as {@code email}. The default for a sign-in is a password.
	 */
	String[] amr() default {};

	/** Whether the user also passed MFA with a TOTP code. */
	boolean secondFactor() default false;

	/**
	 * The subject of a user who is
	 * {@linkplain dev.authstarter.session.SessionContext#impersonate impersonating} the
	 * record's user, which makes the session read-only. An impersonation has no sign-in,
	 * so this cannot be combined with {@link #signedInAgo()}, {@link #amr()} or
	 * {@link #secondFactor()}.
	 */
	String actor() default "";

}
