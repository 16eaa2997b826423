package dev.authstarter.web;

import java.util.Objects;
import java.util.function.Predicate;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionAuthenticationFactory;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SignInTokenMatcher;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.web.internal.security.BearerChallenge;
import dev.authstarter.web.internal.security.CorsPolicy;
import dev.authstarter.web.internal.security.ErrorResponseWriter;
import dev.authstarter.web.internal.security.SessionAccessDeniedHandler;
import dev.authstarter.web.internal.security.SessionEntryPoint;
import dev.authstarter.web.internal.security.SessionFilter;
import dev.authstarter.web.internal.security.SessionPrincipalFilter;
import dev.authstarter.web.internal.security.SessionRequestInterceptor;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUpService;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.context.ApplicationContext;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.annotation.web.configurers.CsrfConfigurer;
import org.springframework.security.config.annotation.web.configurers.ExceptionHandlingConfigurer;
import org.springframework.security.config.annotation.web.configurers.FormLoginConfigurer;
import org.springframework.security.config.annotation.web.configurers.HttpBasicConfigurer;
import org.springframework.security.config.annotation.web.configurers.oauth2.client.OAuth2LoginConfigurer;
import org.springframework.security.config.annotation.web.configurers.ott.OneTimeTokenLoginConfigurer;
import org.springframework.security.web.access.AccessDeniedHandlerImpl;
import org.springframework.security.web.access.WebInvocationPrivilegeEvaluator;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.security.web.savedrequest.NullRequestCache;
import org.springframework.security.web.savedrequest.RequestCache;
import org.springframework.security.web.servletapi.SecurityContextHolderAwareRequestFilter;
import org.springframework.security.web.util.matcher.RequestMatcher;

/**
 * Makes your own {@code SecurityFilterChain} accept the starter's sessions.
 *
 * <pre class="code">
 * &#64;Bean
 * SecurityFilterChain application(HttpSecurity http) {
 *     return http.with(AuthConfigurer.sessions())
 *         .authorizeHttpRequests((requests) -&gt; requests
 *             .requestMatchers("/", "/pricing").permitAll()
 *             .requestMatchers("/admin/**").hasRole("ADMIN")
 *             .anyRequest().authenticated())
 *         .build();
 * }
 * </pre>
 * <ul>
 * <li>Add it to each chain that should accept sessions. Other chains are not
 * affected.</li>
 * <li>Once you declare any chain, {@code auth.public-paths} has no effect, and your own
 * rules decide what is public.</li>
 * <li>Add it before {@code formLogin} or {@code httpBasic}. Otherwise a request with an
 * invalid bearer token may be redirected to your login page.</li>
 * <li>Your form login and CSRF tokens keep working. A request that has a session needs no
 * CSRF token, but <code>${_csrf.token}</code> still provides a token, as STOMP's
 * {@code CONNECT} frame requires.</li>
 * <li>The starter's own routes have a separate chain. Your rules, interceptors and
 * controller advice do not apply to them.</li>
 * </ul>
 *
 * <h2>The default chain</h2>
 * <p>
 * An application that declares no {@code SecurityFilterChain} gets a chain that requires
 * a session for every request except:
 * <ul>
 * <li>{@code auth.public-paths}, where an invalid token is treated as no session;</li>
 * <li>the starter's routes, and your own sign-in pages in {@code auth.ui.pages};</li>
 * <li>error pages, the Actuator health endpoint and CORS preflight requests;</li>
 * <li>style sheets, scripts, images and fonts in Spring Boot's static locations and in
 * WebJars;</li>
 * <li>these files in the static locations: {@code robots.txt}, {@code sitemap*.xml},
 * {@code manifest.json}, {@code *.webmanifest}, {@code browserconfig.xml},
 * {@code humans.txt}, {@code security.txt}, {@code ads.txt}, {@code app-ads.txt} and
 * everything under {@code .well-known/}.</li>
 * </ul>
 * <p>
 * Other static files, such as HTML, PDF, JSON and source maps, require a session unless
 * {@code auth.public-paths} lists them or a public path forwards to them, as {@code /}
 * forwards to {@code index.html}. The default chain uses no CSRF tokens, because it
 * checks the request's origin instead.
 *
 * <h2>Rejected requests</h2>
 * <table class="striped">
 * <caption>Responses to a request without a valid session</caption>
 * <tr>
 * <th>Request</th>
 * <th>Response</th>
 * </tr>
 * <tr>
 * <td>A browser opens a page</td>
 * <td>A redirect to sign in, and back to the page afterwards</td>
 * </tr>
 * <tr>
 * <td>A browser posts a form</td>
 * <td>401 with an error page, which says that the form was not accepted and links through
 * sign-in back to the form</td>
 * </tr>
 * <tr>
 * <td>A script, or any request with a bearer token</td>
 * <td>401 with problem details</td>
 * </tr>
 * </table>
 * <p>
 * A cross-site request (403) and a store outage (503) likewise get the error page or
 * problem details. These responses carry your chain's security headers, and the CORS
 * headers that {@code @CrossOrigin} or {@code addCorsMappings} would have added to the
 * controller's response.
 *
 * <h2>Principal and authorities</h2>
 * <p>
 * The {@code Authentication}'s principal is the session record, and its name is the
 * subject. {@code authenticated()} allows <strong>every</strong> session type, except
 * that a type with {@linkplain dev.authstarter.session.SessionType#paths() paths} is
 * allowed only on those paths. A session has these authorities:
 * <ul>
 * <li>{@code SESSION_<type>}, such as {@code SESSION_user};</li>
 * <li>{@code SCOPE_<scope>} for each scope of an OAuth client's access token;</li>
 * <li>the authorities of a record that implements
 * {@link dev.authstarter.session.SessionAuthorities SessionAuthorities};</li>
 * <li>a {@code FactorGrantedAuthority} for each
 * {@linkplain dev.authstarter.session.Session#amr() authentication method}, dated at the
 * time of the sign-in.</li>
 * </ul>
 *
 * <h2>Multi-factor rules</h2>
 * <p>
 * {@code hasAuthority("FACTOR_MFA")} and
 * {@code AuthorizationManagerFactories.multiFactor()} work with these authorities, and a
 * session that lacks a factor gets the same response as for
 * {@link dev.authstarter.session.StepUp StepUp}.
 * <ul>
 * <li>A denial by {@code @PreAuthorize} is a plain 403, unless the expression names an
 * MFA authority ({@code FACTOR_MFA}, {@code FACTOR_OTP} or {@code FACTOR_WEBAUTHN}) and
 * the session has not passed MFA.</li>
 * <li>A session has only one first factor, so a rule that requires both a password and a
 * magic link can never be satisfied.</li>
 * </ul>
 *
 * <h2>CSRF protection</h2>
 * <p>
 * An unsafe request (such as a {@code POST}) or a WebSocket upgrade that relies on the
 * session cookie must come from the application's own origin or from
 * {@code auth.allowed-origins}, according to its {@code Sec-Fetch-Site} and
 * {@code Origin} headers. Otherwise it gets 403 on a protected path, and is treated as
 * having no session on a public path.
 * <p>
 * A request with neither header does not come from a browser and is allowed, as is a
 * request with a bearer token. <strong>A {@code GET} is not checked, so it must not
 * change anything.</strong>
 */
public final class AuthConfigurer extends AbstractHttpConfigurer<AuthConfigurer, HttpSecurity> {

	private AuthConfigurer() {
	}

	/**
	 * Returns a configurer that accepts sessions from the session cookie and from bearer
	 * tokens. Pass it to {@code HttpSecurity.with}.
	 */
	public static AuthConfigurer sessions() {
		return new AuthConfigurer();
	}

	@Override
	@SuppressWarnings("unchecked")
	public void init(HttpSecurity http) {
		boolean basic = http.getConfigurer(HttpBasicConfigurer.class) != null;
		boolean loginPage = http.getConfigurer(FormLoginConfigurer.class) != null
				|| http.getConfigurer(OAuth2LoginConfigurer.class) != null
				|| http.getConfigurer(OneTimeTokenLoginConfigurer.class) != null;
		if (!loginPage) {
			// redirect_to restores the request, and saving it would create an
			// HttpSession.
			http.setSharedObject(RequestCache.class, new NullRequestCache());
		}
		CsrfConfigurer<HttpSecurity> csrf = http.getConfigurer(CsrfConfigurer.class);
		if (csrf != null) {
			// Unlike skipping the filter, this keeps the token available to templates and
			// STOMP.
			csrf.ignoringRequestMatchers(SessionFilter::needsNoCsrfToken);
		}
		ExceptionHandlingConfigurer<HttpSecurity> handling = http.getConfigurer(ExceptionHandlingConfigurer.class);
		if (handling != null) {
			configureExceptionHandling(handling, basic, loginPage, contextOf(http));
		}
	}

	private static void configureExceptionHandling(ExceptionHandlingConfigurer<HttpSecurity> handling, boolean basic,
			boolean loginPage, ApplicationContext context) {
		// These are not beans, so that the application can still inject its own by type.
		ErrorResponseWriter errors = context.getBean(ErrorResponseWriter.class);
		CorsPolicy cors = context.getBean(CorsPolicy.class);
		SessionEntryPoint entryPoint = new SessionEntryPoint(context.getBean(Site.class),
				context.getBean(SessionCodec.class), signInTokenMatcher(context), errors, cors);
		SessionAccessDeniedHandler deniedHandler = new SessionAccessDeniedHandler(entryPoint,
				context.getBean(StepUpService.class), errors, cors,
				context.getBeanProvider(WebInvocationPrivilegeEvaluator.class));
		RequestMatcher sessionRequests = (request) -> hasSessionCredentials(request)
				|| (BearerChallenge.of(request).isPresent() && !Requests.isNavigation(request))
				|| (!basic && !(loginPage && Requests.isNavigation(request)));
		handling.defaultAuthenticationEntryPointFor(entryPoint, sessionRequests);
		handling.defaultAccessDeniedHandlerFor((request, response, denial) -> {
			// If the chain has a login of its own, a missing CSRF token does not imply a
			// missing session.
			boolean otherLogin = (basic || loginPage) && !hasSessionCredentials(request);
			(otherLogin ? new AccessDeniedHandlerImpl() : deniedHandler).handle(request, response, denial);
		}, sessionRequests);
	}

	private static boolean hasSessionCredentials(HttpServletRequest request) {
		return RequestSession.of(request)
			.filter((found) -> found.bearer() || (found.status() != RequestSession.Status.ABSENT
					&& found.status() != RequestSession.Status.INVALID))
			.isPresent();
	}

	private static Predicate<String> signInTokenMatcher(ApplicationContext context) {
		SessionRepository sessions = context.getBeanProvider(SessionRepository.class).getIfAvailable();
		return (sessions != null) ? new SignInTokenMatcher(context.getBean(SessionVerifier.class), sessions)
				: (token) -> false;
	}

	@Override
	@SuppressWarnings("unchecked")
	public void configure(HttpSecurity http) {
		ApplicationContext context = contextOf(http);
		SessionFilter filter = new SessionFilter(context.getBean(SessionResolver.class),
				context.getBean(CorsPolicy.class), context.getBean(SessionCodec.class),
				context.getBean(SessionAuthenticationFactory.class),
				context.getBeanProvider(SessionRequestInterceptor.class).orderedStream().toList(),
				getSecurityContextHolderStrategy(), http.getConfigurer(CsrfConfigurer.class) != null);
		http.addFilterBefore(filter, CsrfFilter.class);
		http.addFilterAfter(new SessionPrincipalFilter(getSecurityContextHolderStrategy()),
				SecurityContextHolderAwareRequestFilter.class);
	}

	private static ApplicationContext contextOf(HttpSecurity http) {
		return Objects.requireNonNull(http.getSharedObject(ApplicationContext.class));
	}

}
