package dev.authstarter.provider.external;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.authstarter.logincheck.AllowMfaBypass;
import dev.authstarter.logincheck.LoginMechanism;
import dev.authstarter.signin.SignIns;
import dev.authstarter.web.AuthConfigurer;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;

import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.Order;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.event.AuthenticationSuccessEvent;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.core.session.SessionRegistry;
import org.springframework.security.core.session.SessionRegistryImpl;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AuthenticationFilter;
import org.springframework.security.web.authentication.logout.LogoutFilter;
import org.springframework.security.web.authentication.rememberme.InMemoryTokenRepositoryImpl;
import org.springframework.security.web.authentication.rememberme.PersistentRememberMeToken;
import org.springframework.security.web.authentication.rememberme.PersistentTokenRepository;
import org.springframework.security.web.context.HttpRequestResponseHolder;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;
import org.springframework.security.web.context.SecurityContextRepository;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.util.WebUtils;

/**
 * An application with several of Spring Security's logins, all with the success handler.
 */
@RestController
class SpringLogins {

	final InMemoryTokenRepositoryImpl tokens = new InMemoryTokenRepositoryImpl();

	final List<String> series = new CopyOnWriteArrayList<>();

	final SessionRegistry registry = new SessionRegistryImpl();

	final List<String> successes = new CopyOnWriteArrayList<>();

	volatile String oneTimeToken;

	/** What the login at {@code /stand-in} has authenticated. */
	volatile Authentication standIn;

	@Bean
	@Order(1)
	SecurityFilterChain persistent(HttpSecurity http, SignIns signIns) {
		PersistentTokenRepository recording = new InMemoryTokenRepositoryImpl() {
			@Override
			public void createNewToken(PersistentRememberMeToken token) {
				SpringLogins.this.series.add(token.getSeries());
				SpringLogins.this.tokens.createNewToken(token);
			}

			@Override
			public void removeUserTokens(String username) {
				SpringLogins.this.tokens.removeUserTokens(username);
			}
		};
		return withFormLogin(http, "/persistent", signIns).securityMatcher("/persistent/**")
			.securityContext((context) -> context.securityContextRepository(new CookieContexts()))
			.rememberMe((remember) -> remember.tokenRepository(recording)
				.rememberMeCookieName("stay")
				.authenticationSuccessHandler(signIns.successHandler()))
			.build();
	}

	/** No test uses X.509, but maximumSessions is refused without such a login. */
	@Bean
	@AllowMfaBypass(LoginMechanism.X509)
	SecurityFilterChain application(HttpSecurity http, SignIns signIns) {
		AuthenticationFilter filter = new AuthenticationFilter((AuthenticationManager) (login) -> login,
				(request) -> this.standIn);
		filter.setRequestMatcher((request) -> request.getRequestURI().equals("/stand-in"));
		filter.setSuccessHandler(signIns.successHandler());
		filter.setSecurityContextRepository(new HttpSessionSecurityContextRepository());
		return withFormLogin(http, "", signIns).addFilterAfter(filter, LogoutFilter.class)
			.rememberMe((remember) -> remember.key("key").authenticationSuccessHandler(signIns.successHandler()))
			.sessionManagement((sessions) -> sessions.sessionConcurrency(
					(limit) -> limit.maximumSessions(1).maxSessionsPreventsLogin(true).sessionRegistry(this.registry)))
			.x509(Customizer.withDefaults())
			.oauth2Login((oauth2) -> oauth2.successHandler(signIns.successHandler()))
			.oneTimeTokenLogin((ott) -> ott.successHandler(signIns.successHandler())
				.tokenGenerationSuccessHandler((request, response, token) -> this.oneTimeToken = token.getTokenValue()))
			.build();
	}

	private static HttpSecurity withFormLogin(HttpSecurity http, String prefix, SignIns signIns) {
		return http.with(AuthConfigurer.sessions())
			.csrf(AbstractHttpConfigurer::disable)
			.formLogin((form) -> form.loginProcessingUrl(prefix + "/login").successHandler(signIns.successHandler()))
			.authorizeHttpRequests(
					(requests) -> requests.requestMatchers("/public/**").permitAll().anyRequest().authenticated());
	}

	@EventListener
	void succeeded(AuthenticationSuccessEvent event) {
		this.successes.add(event.getAuthentication().getName());
	}

	@GetMapping({ "/name", "/persistent/name" })
	String name(Authentication authentication) {
		return authentication.getName();
	}

	@GetMapping("/public/cart")
	String cart(HttpSession session, @RequestParam Optional<String> item) {
		item.ifPresent((value) -> session.setAttribute("cart", value));
		return String.valueOf(session.getAttribute("cart"));
	}

	/** An application's own repository, whose cookie alone authenticates a request. */
	static class CookieContexts implements SecurityContextRepository {

		@Override
		@SuppressWarnings("deprecation")
		public SecurityContext loadContext(HttpRequestResponseHolder holder) {
			Cookie cookie = WebUtils.getCookie(holder.getRequest(), "context");
			return (cookie != null)
					? new SecurityContextImpl(
							UsernamePasswordAuthenticationToken.authenticated(cookie.getValue(), null, List.of()))
					: new SecurityContextImpl();
		}

		@Override
		public void saveContext(SecurityContext context, HttpServletRequest request, HttpServletResponse response) {
			Authentication saved = context.getAuthentication();
			if (saved == null && request.getParameter("fail-to-clear") != null) {
				throw new IllegalStateException("The test asked for it");
			}
			response.addCookie(new Cookie("context", (saved != null) ? saved.getName() : ""));
		}

		@Override
		public boolean containsContext(HttpServletRequest request) {
			return WebUtils.getCookie(request, "context") != null;
		}

	}

}
