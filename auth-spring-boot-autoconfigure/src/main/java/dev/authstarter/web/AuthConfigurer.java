package dev.authstarter.web;

import java.util.Objects;

import dev.authstarter.internal.SetupException;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.session.internal.SessionAuthenticationFactory;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.session.internal.cookie.HttpSessionBinding;
import dev.authstarter.web.internal.httpsession.HttpSessionGuard;
import dev.authstarter.web.internal.httpsession.InvalidationLogoutFilter;
import dev.authstarter.web.internal.security.ChainExceptionHandling;
import dev.authstarter.web.internal.security.CorsPolicy;
import dev.authstarter.web.internal.security.ErrorResponseWriter;
import dev.authstarter.web.internal.security.LoginPage;
import dev.authstarter.web.internal.security.LogoutFailureFilter;
import dev.authstarter.web.internal.security.LogoutPageFilter;
import dev.authstarter.web.internal.security.ManualLogoutFilter;
import dev.authstarter.web.internal.security.MvcHandlerLookup;
import dev.authstarter.web.internal.security.RepeatedLogoutMatcher;
import dev.authstarter.web.internal.security.SessionFilter;
import dev.authstarter.web.internal.security.SessionLogoutHandler;
import dev.authstarter.web.internal.security.SessionPrincipalFilter;
import dev.authstarter.web.internal.security.SessionRequestInterceptor;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.SessionRestriction;
import dev.authstarter.web.internal.security.SessionRestrictionFilter;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.annotation.web.configurers.CsrfConfigurer;
import org.springframework.security.config.annotation.web.configurers.ExceptionHandlingConfigurer;
import org.springframework.security.config.annotation.web.configurers.FormLoginConfigurer;
import org.springframework.security.config.annotation.web.configurers.HttpBasicConfigurer;
import org.springframework.security.config.annotation.web.configurers.LogoutConfigurer;
import org.springframework.security.config.annotation.web.configurers.oauth2.client.OAuth2LoginConfigurer;
import org.springframework.security.config.annotation.web.configurers.ott.OneTimeTokenLoginConfigurer;
import org.springframework.security.config.annotation.web.configurers.saml2.Saml2LoginConfigurer;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.authentication.logout.LogoutFilter;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.security.web.savedrequest.NullRequestCache;
import org.springframework.security.web.savedrequest.RequestCache;
import org.springframework.security.web.savedrequest.RequestCacheAwareFilter;
import org.springframework.security.web.servletapi.SecurityContextHolderAwareRequestFilter;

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
 * <li>Your form login keeps working, but with MFA on it must be
 * {@linkplain dev.authstarter.logincheck.AllowMfaBypass declared}.</li>
 * <li>A request that has a session needs no CSRF token, but <code>${_csrf.token}</code>
 * still provides one, as STOMP's {@code CONNECT} frame requires. A sign-in replaces
 * it.</li>
 * <li>{@code rememberMe} and {@code maximumSessions} do not apply to the starter's
 * sessions, so start-up fails if no other login is left for them.</li>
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
 * forwards to {@code index.html}. The default chain requires no CSRF token, because it
 * checks the request's origin instead. If a template or STOMP asks for a token, it is
 * kept in the cookie {@code auth-csrf}. {@code th:action} adds it only for a signed-in
 * user, so that a public page stays cacheable.
 *
 * <h2>Logout</h2>
 * <p>
 * The chain's logout URL and {@code request.logout()} revoke the session as
 * {@link dev.authstarter.session.SessionContext#signOut() SessionContext.signOut()} does,
 * and then run your logout handlers. A cross-site {@code POST} gets 403, and a cross-site
 * link to the logout URL leads to a confirmation page. An image or a prefetch does not
 * sign out. If the store is down, the response is 503 and no handler runs. Unless you
 * serve it yourself, {@code /login?logout} leads to a page that confirms the logout.
 * {@code HttpSession.invalidate()} is a logout only in place of {@code formLogin}.
 *
 * <h2>The {@code HttpSession}</h2>
 * <p>
 * The starter creates none. If your application has one, it belongs to the subject of the
 * session cookie. An anonymous visitor's data is kept at sign-in under a new session id,
 * whatever {@code sessionFixation} says, and through renewal, step-up and {@code replace}
 * for the same user.
 * <table class="striped">
 * <caption>A request with the {@code HttpSession} of a user</caption>
 * <tr>
 * <th>Request</th>
 * <th>Result</th>
 * </tr>
 * <tr>
 * <td>It signs out, is another user's, or the session has expired or was revoked</td>
 * <td>The {@code HttpSession} is invalidated. {@code invalidateHttpSession(false)} makes
 * it anonymous at logout instead</td>
 * </tr>
 * <tr>
 * <td>It has somebody else's bearer token, comes from another site without the session
 * cookie, or the store is down</td>
 * <td>The request gets a temporary {@code HttpSession}, which has only a pending OAuth
 * 2.0 or SAML login. So does a script's request with a revoked cookie for ten seconds,
 * since it may have overtaken a {@code replace}</td>
 * </tr>
 * <tr>
 * <td>Another site posts a form, as a SAML or payment provider does</td>
 * <td>The request has no session, but gets the {@code HttpSession} unless this
 * application's store shows that its owner's session has ended</td>
 * </tr>
 * </table>
 * <p>
 * Only chains with this configurer notice an expiry or a revocation. A user to whom
 * {@code SwitchUserFilter} has switched lasts as long as the actor's session, which
 * {@code @AuthSession} and the account page still show.
 *
 * <h2>In place of {@code formLogin}</h2>
 * <p>
 * These rules apply if a provider has the type {@code spring-security}. The login path is
 * {@code /login}, or {@code auth.ui.login-path}.
 * <ul>
 * <li>A {@code GET} of the login path leads to the sign-in page, unless
 * {@code auth.ui.pages} uses that path or a chain still has a login that may need it,
 * such as {@code oauth2Login}.</li>
 * <li>Unless a chain still has {@code formLogin}, a same-origin {@code POST} of
 * {@code username} and {@code password} to it is sent on to the provider with 307. With
 * other field names or several such providers, it leads to the sign-in page. JSON is left
 * to your controllers.</li>
 * <li>If passkeys are the only other provider, the sign-in page offers both at once,
 * unless {@code auth.ui.pages} replaces {@code chooser} or {@code login}.</li>
 * <li>Calling {@code SecurityContextLogoutHandler} or the {@code invalidate()} of the
 * request's {@code HttpSession} signs out, except in asynchronous code. For that,
 * {@code getSession(false)} never gives a signed-in user's controller null.</li>
 * <li>Unless you serve it yourself, {@code GET /logout} asks for confirmation and then
 * signs out, without your logout handlers. The default chain serves
 * {@code POST /logout}.</li>
 * <li>An outage gives 503, even if the chain has an entry point of its own.</li>
 * <li>In your own chains, a client that is no browser, such as MockMvc, is redirected to
 * the login path if it sends no {@code Accept} header, and gets 403 for a missing CSRF
 * token.</li>
 * </ul>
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
		ApplicationContext context = contextOf(http);
		requireStarter(context);
		initExceptionHandling(http, context);
		CsrfConfigurer<HttpSecurity> csrf = http.getConfigurer(CsrfConfigurer.class);
		if (csrf != null) {
			// Unlike skipping the filter, this keeps the token available to templates and
			// STOMP.
			csrf.ignoringRequestMatchers(SessionFilter::needsNoCsrfToken);
		}
		LogoutConfigurer<HttpSecurity> logout = http.getConfigurer(LogoutConfigurer.class);
		if (logout != null) {
			initLogout(logout, csrf, context);
		}
	}

	@SuppressWarnings("unchecked")
	private static void initExceptionHandling(HttpSecurity http, ApplicationContext context) {
		boolean loginPage = http.getConfigurer(FormLoginConfigurer.class) != null
				|| http.getConfigurer(OAuth2LoginConfigurer.class) != null
				|| http.getConfigurer(Saml2LoginConfigurer.class) != null
				|| http.getConfigurer(OneTimeTokenLoginConfigurer.class) != null;
		ChainExceptionHandling ours = new ChainExceptionHandling(http.getConfigurer(HttpBasicConfigurer.class) != null,
				loginPage, context);
		ExceptionHandlingConfigurer<HttpSecurity> handling = http.getConfigurer(ExceptionHandlingConfigurer.class);
		if (!ours.needsSavedRequest(handling)) {
			http.setSharedObject(RequestCache.class, new NullRequestCache());
		}
		if (handling != null) {
			ours.applyTo(handling);
		}
	}

	private void initLogout(LogoutConfigurer<HttpSecurity> logout, @Nullable CsrfConfigurer<HttpSecurity> csrf,
			ApplicationContext context) {
		logout.getLogoutHandlers().add(0, logoutHandler(context));
		logout.addLogoutHandler((request, response, user) -> HttpSessionBinding.of(request).release(request));
		if (csrf != null) {
			RepeatedLogoutMatcher repeated = new RepeatedLogoutMatcher(context.getBean(CrossSiteCheck.class),
					getSecurityContextHolderStrategy());
			logout.withObjectPostProcessor(repeated);
			csrf.ignoringRequestMatchers(repeated);
		}
	}

	private static void requireStarter(ApplicationContext context) {
		if (context.getBeanProvider(HttpSessionGuard.class).getIfAvailable() == null) {
			throw new SetupException("AuthConfigurer needs the auth starter's auto-configuration, which is not loaded.",
					"In a test slice such as @WebMvcTest, add the test dependency auth-spring-boot-starter-test. "
							+ "Elsewhere, do not exclude the starter's auto-configuration classes.");
		}
	}

	@Override
	@SuppressWarnings("unchecked")
	public void configure(HttpSecurity http) {
		ApplicationContext context = contextOf(http);
		SecurityContextHolderStrategy contexts = getSecurityContextHolderStrategy();
		CorsPolicy cors = context.getBean(CorsPolicy.class);
		SessionFilter filter = new SessionFilter(context.getBean(SessionResolver.class), cors,
				context.getBean(SessionCodec.class), context.getBean(SessionAuthenticationFactory.class),
				context.getBean(HttpSessionGuard.class),
				context.getBeanProvider(SessionRequestInterceptor.class).orderedStream().toList(), contexts,
				http.getConfigurer(CsrfConfigurer.class) != null);
		http.addFilterBefore(filter, CsrfFilter.class);
		http.addFilterBefore(
				new LogoutFailureFilter(context.getBean(Site.class), context.getBean(ErrorResponseWriter.class), cors),
				LogoutFilter.class);
		http.addFilterAfter(
				new SessionRestrictionFilter(
						context.getBeanProvider(SessionRestriction.class).orderedStream().toList()),
				LogoutFilter.class);
		http.addFilterAfter(new SessionPrincipalFilter(contexts), SecurityContextHolderAwareRequestFilter.class);
		if (context.getBeanProvider(LoginPage.class).getIfAvailable() != null) {
			keepFormLoginLogouts(http, context);
		}
	}

	@SuppressWarnings("unchecked")
	private void keepFormLoginLogouts(HttpSecurity http, ApplicationContext context) {
		SessionLogoutHandler handler = logoutHandler(context);
		http.addFilterAfter(new ManualLogoutFilter(handler, getSecurityContextHolderStrategy()), LogoutFilter.class);
		http.addFilterBefore(new InvalidationLogoutFilter(handler::signOutManually), RequestCacheAwareFilter.class);
		if (http.getConfigurer(LogoutConfigurer.class) != null) {
			http.addFilterBefore(
					new LogoutPageFilter(context.getBean(Site.class), context.getBean(MvcHandlerLookup.class)),
					RequestCacheAwareFilter.class);
		}
	}

	private static SessionLogoutHandler logoutHandler(ApplicationContext context) {
		return new SessionLogoutHandler(context.getBean(SessionResolver.class), context.getBean(CookieSessions.class),
				context.getBean(CrossSiteCheck.class));
	}

	private static ApplicationContext contextOf(HttpSecurity http) {
		return Objects.requireNonNull(http.getSharedObject(ApplicationContext.class));
	}

}
