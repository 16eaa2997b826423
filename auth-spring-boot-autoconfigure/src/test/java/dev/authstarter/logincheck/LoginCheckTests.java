package dev.authstarter.logincheck;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.signin.SignIns;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.web.AuthConfigurer;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.aop.framework.ProxyFactory;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.oauth2.client.CommonOAuth2Provider;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AuthenticationFilter;
import org.springframework.security.web.authentication.UsernamePasswordAuthenticationFilter;
import org.springframework.security.web.authentication.preauth.RequestHeaderAuthenticationFilter;
import org.springframework.security.web.authentication.switchuser.SwitchUserGrantedAuthority;
import org.springframework.security.web.authentication.www.BasicAuthenticationConverter;
import org.springframework.security.web.authentication.www.BasicAuthenticationFilter;
import org.springframework.security.web.authentication.www.DigestAuthenticationFilter;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.filter.CompositeFilter;

import static org.assertj.core.api.Assertions.assertThat;

class LoginCheckTests {

	private static final String MFA = "auth.second-factor.mode=optional";

	private static final AuthenticationManager NOBODY = (credentials) -> null;

	private static TestApp.Builder app(Class<?>... more) {
		return ExistingApp.app(more).bean(UserTable.class, new UserTable().put("ada"));
	}

	@Test
	void everyUndeclaredLoginIsNamedWithItsBeanAndTheWaysOut() {
		String failure = app(Bypasses.class).properties(MFA, "auth.second-factor.allow-bypass=site/form-login")
			.failure();

		assertThat(failure.lines().filter((line) -> line.contains(" in the bean ")).map(String::strip))
			.containsExactlyInAnyOrder("form-login (UsernamePasswordAuthenticationFilter) in the bean 'actuator'",
					"http-basic (BasicAuthenticationFilter) in the bean 'site'",
					"remember-me (RememberMeAuthenticationFilter) in the bean 'site'",
					"oauth2-login (OAuth2LoginAuthenticationFilter) in the bean 'site'",
					"one-time-token (OneTimeTokenAuthenticationFilter) in the bean 'site'",
					"x509 (X509AuthenticationFilter) in the bean 'site'",
					"http-digest (DigestAuthenticationFilter) in the bean 'wrapped'",
					"custom-filter (AuthenticationFilter) in the bean 'wrapped'",
					"form-login (UsernamePasswordAuthenticationFilter) in the bean 'wrapped'",
					"http-basic (BasicAuthenticationFilter) in the bean 'registration'",
					"pre-authentication (RequestHeaderAuthenticationFilter) in the bean 'header'");
		assertThat(failure).contains("Remove it", "SignIns.successHandler()", "@AllowMfaBypass(",
				"auth.second-factor.allow-bypass: [", "actuator/form-login", "site/http-basic");
	}

	@ParameterizedTest
	@CsvSource({ "http-basic, a slash and a mechanism", "site/basic, http-digest", "sight/http-basic, has that name" })
	void wrongDeclarationStopsStartUp(String entry, String message) {
		assertThat(app(OwnLogin.class).properties("auth.second-factor.allow-bypass=" + entry).failure())
			.contains("auth.second-factor.allow-bypass", message);
	}

	@Test
	void bootsDefaultChainIsCheckedToo() {
		assertThat(app()
			.properties(MFA,
					"spring.autoconfigure.exclude=dev.authstarter.autoconfigure.AuthDefaultChainAutoConfiguration")
			.failure()).contains("form-login", "http-basic", "SecurityFilterChain'");
	}

	@Test
	void declaredAndBridgedLoginsStartAndServletLoginWorksOnlyWhereDeclared() {
		try (TestApp app = app(Intended.class, ServletLogin.class)
			.properties(MFA, "auth.second-factor.allow-bypass=partnerApi/servlet-login,partnerApi/http-basic")
			.start()) {
			Visitor visitor = app.visitor();
			assertThat(visitor.post("/enter").body()).contains("without MFA", "SignIns.complete", "'site'");
			assertThat(visitor.post("/partner/enter").body()).isEqualTo("ada");
		}
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void contextThatTheApplicationSavesIsDroppedInEveryChain(CapturedOutput log) {
		try (TestApp app = app(Intended.class, HandWrittenLogin.class)
			.properties(MFA, "auth.second-factor.allow-bypass=partnerApi/http-basic")
			.start()) {
			assertThat(Stream.of("/user", "/partner/user").map((path) -> userAfterOwnLogin(app, path)))
				.containsOnly("null");
			assertThat(log).contains("without MFA", "SignIns.complete", "SAVED_CONTEXT");
			Visitor actor = ExistingApp.signedIn(app, "ada");
			actor.post("/switch");
			assertThat(actor.fetch("/user").body()).as("a switched user").isEqualTo("bob");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "auth.second-factor.allow-bypass=partnerApi/http-basic,site/saved-context",
			"auth.second-factor.mode=off" })
	void contextThatTheApplicationSavesIsKeptIfThatIsIntended(String setting) {
		try (TestApp app = app(Intended.class, HandWrittenLogin.class).properties(MFA, setting).start()) {
			assertThat(userAfterOwnLogin(app, "/user")).isEqualTo("ada");
		}
	}

	private static String userAfterOwnLogin(TestApp app, String path) {
		Visitor visitor = app.visitor();
		visitor.post("/own-login");
		return visitor.fetch(path).body();
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void withoutMfaOtherLoginsNeedNoDeclaration(CapturedOutput log) {
		try (TestApp app = app(OwnLogin.class, ServletLogin.class).start()) {
			assertThat(app.visitor().post("/enter").body()).isEqualTo("ada");
			assertThat(app.visitor().get("/login").html().select("input[name=remember-me]")).hasSize(1);
			assertThat(log).contains("maximumSessions", "It limits only the chain's other logins");
		}
	}

	@Test
	void rememberMeWithoutALoginStopsStartUp() {
		assertThat(app(RememberMeAlone.class).failure()).contains("'site' has rememberMe", "auth.session.ttl");
	}

	@Test
	void maximumSessionsWithoutALoginStopsStartUp() {
		assertThat(app(LimitAlone.class).failure()).contains("'site' has maximumSessions", "Sessions.revoke");
	}

	static class Bypasses {

		@Bean
		@Order(1)
		@AllowMfaBypass(LoginMechanism.HTTP_BASIC)
		SecurityFilterChain actuator(HttpSecurity http) {
			return http.securityMatcher("/actuator/**")
				.httpBasic(Customizer.withDefaults())
				.formLogin(Customizer.withDefaults())
				.build();
		}

		@Bean
		@Order(2)
		SecurityFilterChain wrapped(SignIns signIns) {
			UsernamePasswordAuthenticationFilter early = new UsernamePasswordAuthenticationFilter(NOBODY);
			early.setAuthenticationSuccessHandler(signIns.successHandler());
			early.setContinueChainBeforeSuccessfulAuthentication(true);
			CompositeFilter composite = new CompositeFilter();
			composite.setFilters(List.of(new DigestAuthenticationFilter()));
			Filter inner = new AuthenticationFilter(NOBODY, new BasicAuthenticationConverter());
			return new DefaultSecurityFilterChain(PathPatternRequestMatcher.pathPattern("/wrapped/**"), composite,
					new Decorator(inner), (Filter) new ProxyFactory(early).getProxy());
		}

		@Bean
		SecurityFilterChain site(HttpSecurity http, SignIns signIns) {
			return http.with(AuthConfigurer.sessions())
				.formLogin((form) -> form.successHandler(signIns.successHandler()))
				.httpBasic(Customizer.withDefaults())
				.rememberMe(Customizer.withDefaults())
				.oauth2Login((login) -> login.clientRegistrationRepository(new InMemoryClientRegistrationRepository(
						CommonOAuth2Provider.GITHUB.getBuilder("github").clientId("id").build())))
				.oneTimeTokenLogin((login) -> login.tokenGenerationSuccessHandler((request, response, token) -> {
				}))
				.x509(Customizer.withDefaults())
				.build();
		}

		@Bean
		FilterRegistrationBean<Filter> registration() {
			return new FilterRegistrationBean<>(new BasicAuthenticationFilter(NOBODY));
		}

		@Bean
		Filter header() {
			RequestHeaderAuthenticationFilter filter = new RequestHeaderAuthenticationFilter();
			filter.setAuthenticationManager(NOBODY);
			return filter;
		}

	}

	record Decorator(Filter delegate) implements Filter {

		@Override
		public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
				throws IOException, ServletException {
			this.delegate.doFilter(request, response, chain);
		}

	}

	static class Intended {

		@Bean
		@Order(1)
		SecurityFilterChain partnerApi(HttpSecurity http) {
			return http.securityMatcher("/partner/**")
				.csrf(AbstractHttpConfigurer::disable)
				.httpBasic(Customizer.withDefaults())
				.build();
		}

		@Bean
		SecurityFilterChain site(HttpSecurity http, SignIns signIns) {
			return http.with(AuthConfigurer.sessions())
				.csrf(AbstractHttpConfigurer::disable)
				.formLogin((form) -> form.successHandler(signIns.successHandler()))
				.rememberMe((remember) -> remember.authenticationSuccessHandler(signIns.successHandler()))
				.build();
		}

	}

	static class OwnLogin {

		@Bean
		SecurityFilterChain site(HttpSecurity http) {
			return http.with(AuthConfigurer.sessions())
				.csrf(AbstractHttpConfigurer::disable)
				.formLogin(Customizer.withDefaults())
				.rememberMe(Customizer.withDefaults())
				.sessionManagement((sessions) -> sessions.maximumSessions(1))
				.build();
		}

	}

	static class RememberMeAlone {

		@Bean
		SecurityFilterChain site(HttpSecurity http) {
			return http.with(AuthConfigurer.sessions()).rememberMe(Customizer.withDefaults()).build();
		}

	}

	static class LimitAlone {

		@Bean
		SecurityFilterChain site(HttpSecurity http) {
			return http.with(AuthConfigurer.sessions())
				.sessionManagement((sessions) -> sessions.maximumSessions(1))
				.build();
		}

	}

	@RestController
	static class HandWrittenLogin {

		@PostMapping("/own-login")
		void login(HttpServletRequest request, HttpServletResponse response) {
			save(UsernamePasswordAuthenticationToken.authenticated("ada", null, List.of()), request, response);
		}

		@PostMapping("/switch")
		void switchUser(Authentication actor, HttpServletRequest request, HttpServletResponse response) {
			save(UsernamePasswordAuthenticationToken.authenticated("bob", null,
					List.of(new SwitchUserGrantedAuthority("ROLE_PREVIOUS_ADMINISTRATOR", actor))), request, response);
		}

		private static void save(Authentication user, HttpServletRequest request, HttpServletResponse response) {
			SecurityContextHolder.setContext(new SecurityContextImpl(user));
			new HttpSessionSecurityContextRepository().saveContext(SecurityContextHolder.getContext(), request,
					response);
		}

		@GetMapping({ "/user", "/partner/user" })
		String user(HttpServletRequest request) {
			return String.valueOf(request.getRemoteUser());
		}

	}

	@RestController
	static class ServletLogin {

		@PostMapping({ "/enter", "/partner/enter" })
		String enter(HttpServletRequest request) {
			try {
				request.login("ada", "ada-password");
				return request.getRemoteUser();
			}
			catch (ServletException ex) {
				return ex.getMessage();
			}
		}

	}

}
