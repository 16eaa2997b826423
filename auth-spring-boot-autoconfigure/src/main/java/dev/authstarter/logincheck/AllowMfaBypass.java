package dev.authstarter.logincheck;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares that a {@code SecurityFilterChain} bean has a login that is meant to work
 * without MFA.
 *
 * <pre class="code">
 * &#64;Bean
 * &#64;Order(1)
 * &#64;AllowMfaBypass(LoginMechanism.HTTP_BASIC)
 * SecurityFilterChain actuator(HttpSecurity http) {
 *     return http.securityMatcher("/actuator/**")
 *         .httpBasic(Customizer.withDefaults())
 *         .authorizeHttpRequests((requests) -&gt; requests.anyRequest().hasRole("MONITOR"))
 *         .build();
 * }
 * </pre>
 * <p>
 * For a bean that you do not declare yourself, use the setting
 * {@code auth.second-factor.allow-bypass: [actuator/http-basic]}. Either way, the
 * declaration covers only that bean and those mechanisms. <strong>Everybody whom the
 * login accepts skips MFA,</strong> so give it users or a role of its own.
 *
 * <h2>What is checked</h2>
 * <p>
 * Unless {@code auth.second-factor.mode} is {@code off}, start-up fails if any chain has
 * a {@link LoginMechanism} that is not declared and does not end in
 * {@link dev.authstarter.signin.SignIns#successHandler() SignIns.successHandler()}. That
 * includes chains without {@code AuthConfigurer}, login filters inside other filters, and
 * login filters that are beans outside any chain, which are declared under their own bean
 * name.
 * <ul>
 * <li>Remember-me counts even if no login sets its cookie any more, because earlier
 * cookies still sign in.</li>
 * <li>{@code HttpServletRequest.login} cannot be found at start-up, so it throws a
 * {@code ServletException} unless its chain declares
 * {@link LoginMechanism#SERVLET_LOGIN}.</li>
 * <li>{@code oauth2ResourceServer} does not count. MFA is the job of its tokens'
 * issuer.</li>
 * <li>A {@code SecurityContext} that your own code saves in the {@code HttpSession} is
 * dropped at the next request, with an error in the log. All chains share the
 * {@code HttpSession}, so this stops once any bean declares
 * {@link LoginMechanism#SAVED_CONTEXT}, or another mechanism than Basic and Digest.</li>
 * <li><strong>Your own code that authenticates each request, as from a token of its own,
 * is not detected.</strong> Call {@link dev.authstarter.signin.SignIns#complete
 * SignIns.complete} where it checks the password.</li>
 * </ul>
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface AllowMfaBypass {

	/** The mechanisms that this bean may have. */
	LoginMechanism[] value();

}
