package dev.authstarter.autoconfigure;

import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.ServletPath;
import dev.authstarter.internal.PathPatterns;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.web.AuthConfigurer;
import dev.authstarter.web.internal.security.LoginPage;
import dev.authstarter.web.internal.security.MvcHandlerLookup;
import dev.authstarter.web.internal.security.PublicResourceRequestMatcher;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.boot.actuate.endpoint.web.WebServerNamespace;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.autoconfigure.web.WebProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration;
import org.springframework.boot.security.autoconfigure.actuate.web.servlet.EndpointRequest;
import org.springframework.boot.security.autoconfigure.web.servlet.SecurityFilterProperties;
import org.springframework.boot.security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpMethod;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.security.web.csrf.CookieCsrfTokenRepository;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.security.web.csrf.CsrfTokenRepository;
import org.springframework.security.web.csrf.CsrfTokenRequestHandler;
import org.springframework.security.web.csrf.XorCsrfTokenRequestAttributeHandler;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.OrRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.util.ClassUtils;
import org.springframework.web.cors.CorsUtils;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.util.pattern.PathPattern;

/**
 * Provides the default security chain, which protects every path that is not public. It
 * must be registered before the chain of the auth routes, since any existing chain makes
 * it back off, which would leave the application unprotected.
 */
@AutoConfiguration(after = AuthAutoConfiguration.class,
		before = { UserDetailsServiceAutoConfiguration.class, ServletWebSecurityAutoConfiguration.class },
		beforeName = {
				"org.springframework.boot.security.autoconfigure.actuate.web.servlet.ManagementWebSecurityAutoConfiguration",
				"org.springframework.boot.security.oauth2.client.autoconfigure.servlet.OAuth2ClientWebSecurityAutoConfiguration",
				"org.springframework.boot.security.oauth2.server.resource.autoconfigure.web.OAuth2ResourceServerWebSecurityAutoConfiguration" })
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
// Boot's own condition for a default chain has another name in Boot 4.0.
@ConditionalOnMissingBean(SecurityFilterChain.class)
public final class AuthDefaultChainAutoConfiguration {

	private static final String[] STATIC_LOCATIONS = new WebProperties.Resources().getStaticLocations();

	@Bean
	@Order(SecurityFilterProperties.BASIC_AUTH_ORDER)
	SecurityFilterChain authStarterDefaultChain(HttpSecurity http, AuthProperties properties, Site site,
			ApplicationContext context) {
		ServletPath.warnOfPathsOutside(properties.publicPaths(), context.getEnvironment());
		List<PathPattern> publicPaths = PathPatterns.parse(
				Stream.concat(properties.publicPaths().stream(), properties.ui().localPaths(site).stream()).toList(),
				"auth.public-paths");
		RequestMatcher permitted = new OrRequestMatcher(AuthDefaultChainAutoConfiguration::isAlwaysPermitted,
				(request) -> PathPatterns.anyMatch(publicPaths, request), staticFiles(context), health(context));
		AuthenticationTrustResolver trust = new AuthenticationTrustResolverImpl();
		// Not permitAll(), which would look up static files for signed-in requests too.
		AuthorizationManager<RequestAuthorizationContext> access = (authentication, call) -> new AuthorizationDecision(
				trust.isAuthenticated(authentication.get()) || permitted.matches(call.getRequest()));
		return http.with(AuthConfigurer.sessions())
			// The origin check protects requests. Templates and STOMP still get a token.
			.csrf((csrf) -> csrf.csrfTokenRepository(csrfCookie(site))
				.csrfTokenRequestHandler(csrfAttributes())
				.requireCsrfProtectionMatcher((request) -> false))
			.logout((logout) -> logout.logoutRequestMatcher(logoutRequests(context)))
			.authorizeHttpRequests((requests) -> requests.anyRequest().access(access))
			.build();
	}

	/** Spring Security's default repository would create an {@code HttpSession}. */
	private static CsrfTokenRepository csrfCookie(Site site) {
		CookieSpec spec = CookieSpec.of(site, "auth-csrf", "Lax", null);
		CookieCsrfTokenRepository repository = new CookieCsrfTokenRepository();
		repository.setCookieName(spec.name());
		repository.setCookiePath("/");
		repository.setHeaderName("X-CSRF-TOKEN");
		repository.setCookieCustomizer((cookie) -> cookie.secure(spec.secure()).sameSite(spec.sameSite()));
		return repository;
	}

	/**
	 * A token in an anonymous visitor's form would set a cookie, and make a public page
	 * uncacheable. Forms read the attribute that is removed, and <code>${_csrf}</code>
	 * reads another.
	 */
	private static CsrfTokenRequestHandler csrfAttributes() {
		CsrfTokenRequestHandler standard = new XorCsrfTokenRequestAttributeHandler();
		return (request, response, token) -> {
			standard.handle(request, response, token);
			if (RequestSession.of(request).map(RequestSession::session).isEmpty()) {
				request.removeAttribute(CsrfToken.class.getName());
			}
		};
	}

	/**
	 * {@code request.logout()} always works. The URL is taken only from an application
	 * that had it with {@code formLogin}.
	 */
	private static RequestMatcher logoutRequests(ApplicationContext context) {
		return (context.getBeanProvider(LoginPage.class).getIfAvailable() != null)
				? PathPatternRequestMatcher.pathPattern(HttpMethod.POST, "/logout") : (request) -> false;
	}

	/**
	 * An async dispatch completes a request that was already authorized, even if it has
	 * signed out since. A preflight has no credentials, and MVC answers it without
	 * calling a controller.
	 */
	private static boolean isAlwaysPermitted(HttpServletRequest request) {
		return request.getDispatcherType() == DispatcherType.ERROR
				|| request.getDispatcherType() == DispatcherType.ASYNC
				|| (CorsUtils.isPreFlightRequest(request) && MvcHandlerLookup.isForMvc(request));
	}

	private static RequestMatcher staticFiles(ApplicationContext context) {
		Binder binder = Binder.get(context.getEnvironment());
		List<String> locations = Stream
			.of(binder.bind("spring.web.resources.static-locations", String[].class).orElse(STATIC_LOCATIONS))
			.map((location) -> location.endsWith("/") ? location : location + "/")
			.toList();
		return new PublicResourceRequestMatcher(
				binder.bind("spring.mvc.static-path-pattern", String.class).orElse("/**"), locations, context,
				new MvcHandlerLookup(context.getBeanProvider(HandlerMapping.class)));
	}

	private static RequestMatcher health(ApplicationContext context) {
		boolean actuator = ClassUtils.isPresent(
				"org.springframework.boot.actuate.autoconfigure.endpoint.web.WebEndpointProperties",
				context.getClassLoader());
		return actuator ? HealthPaths.matcher() : (request) -> false;
	}

	/** A class of its own, so that it is loaded only with Actuator. */
	private static final class HealthPaths {

		static RequestMatcher matcher() {
			return new OrRequestMatcher(EndpointRequest.to("health"),
					EndpointRequest.toAdditionalPaths(WebServerNamespace.SERVER, "health"));
		}

	}

}
