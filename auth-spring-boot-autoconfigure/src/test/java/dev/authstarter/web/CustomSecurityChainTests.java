package dev.authstarter.web;

import java.util.List;
import java.util.Optional;

import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.AuthSession;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import jakarta.servlet.http.HttpSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurationSupport;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * An application with three chains of its own: an API and a site that accept our
 * sessions, and an admin area that does not.
 */
class CustomSecurityChainTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app(Chains.class);
	}

	@Test
	void chainThatOptedInTakesCookieAndBearerWithoutCsrfTokens() {
		Visitor browser = signedIn("ada@example.com");
		assertThat(browser.request("POST", "/api/me").header("Accept", "*/*").send().status()).isEqualTo(200);
		assertThat(browser.post("/orders").body()).isEqualTo("/orders of id-ada@example.com");
		assertThat(this.ada.request("POST", "/api/me").bearer(sessions().create(User.of("bob"))).send().status())
			.isEqualTo(200);
		assertThat(browser.cookies()).doesNotContainKey("JSESSIONID");
		assertThat(browser.request("POST", "/api/me").from("https://other.example").send().status()).isEqualTo(403);
	}

	@Test
	void chainWithoutItsOwnLoginRespondsLikeTheDefaultChain() {
		assertThat(this.ada.get("/api/me").location()).startsWith(this.app.url("/auth?"));
		assertThat(this.ada.fetch("/api/me").status()).isEqualTo(401);
		assertThat(this.ada.cookies()).isEmpty();
		assertThat(this.ada.post("/api/me").status()).isEqualTo(401);
		assertThat(this.ada.post("/api/open").status()).isEqualTo(403);
		assertThat(this.ada.fetch("/api/open").status()).isEqualTo(404);
	}

	@Test
	void rolesWorkInRulesAndInMethodSecurity() {
		String admin = sessions().create(new User("a", "a", List.of("ADMIN")));
		String user = sessions().create(User.of("b"));
		for (String path : List.of("/api/by-rule", "/api/by-method")) {
			assertThat(withBearer(admin, path).status()).isEqualTo(200);
			assertThat(withBearer(user, path).error()).isEqualTo("forbidden");
		}
		assertThat(withBearer(sessions().create(new Onboarding("c")), "/orders").status()).isEqualTo(403);
	}

	@Test
	void chainThatDidNotOptInNeverAcceptsOurSessions() {
		String admin = sessions().create(new User("a", "a", List.of("ADMIN")));
		assertThat(withBearer(admin, "/admin/page").header("WWW-Authenticate")).startsWith("Basic");
		assertThat(withCookie(admin).fetch("/admin/page").status()).isEqualTo(401);
		assertThat(withCookie(admin).fetch("/admin/open").body()).isEqualTo("false");
	}

	@Test
	void ownFormLoginAndCsrfTokensKeepWorking() {
		Answer login = this.ada.open("/orders");
		assertThat(login.url()).startsWith(this.app.url("/login"));
		assertThat(this.ada.post("/login", "username", "root", "password", "secret").status()).isEqualTo(403);
		assertThat(login.submit("username", "root", "password", "secret").follow().body()).isEqualTo("/orders of root");
		assertThat(this.ada.post("/orders").status()).isEqualTo(403);
	}

	@Test
	void httpSessionAloneNeverSignsIn() {
		Visitor browser = signedIn("ada@example.com");
		browser.get("/basket");
		browser.get("/basket");
		browser.cookies().remove("auth-token");
		assertThat(browser.cookies()).containsKey("JSESSIONID");
		assertThat(browser.fetch("/orders").status()).isEqualTo(401);
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void withNoChainOptedInTheRoutesWorkAndAWarningShowsTheLine(CapturedOutput log) {
		try (TestApp forgetful = Shop.app(Forgetful.class).start()) {
			Visitor browser = forgetful.visitor();
			forgetful.bean(Shop.class).signIn(browser, "ada@example.com");
			assertThat(browser.fetch("/auth/session").json().get("type").asString()).isEqualTo("user");
			assertThat(browser.fetch("/api/me").status()).isEqualTo(403);
			assertThat(log).contains("http.with(AuthConfigurer.sessions())")
				.doesNotContain("generated security password");
		}
	}

	@Test
	void parameterIsNeverBoundFromTheQueryWhenMvcIgnoresConfigurers() {
		try (TestApp bare = Shop.app(WebMvcConfigurationSupport.class)
			.properties("auth.public-paths=/api/me")
			.start()) {
			assertThat(bare.visitor().fetch("/api/me?id=root&email=x&roles=ADMIN").status()).isEqualTo(401);
		}
	}

	@Test
	void chainsOwnEntryPointAnswersUnlessTheRequestHasSessionCredentials() {
		assertThat(withCookie("garbled").get("/desk/page").location()).contains("/login");
		assertThat(this.ada.fetch("/tools/page").header("WWW-Authenticate")).startsWith("Basic");
		for (String path : List.of("/desk/page", "/tools/page")) {
			assertThat(this.ada.request("GET", path)
				.bearer("wrong")
				.header("Accept", "text/html")
				.send()
				.header("WWW-Authenticate")).isEqualTo("Bearer error=\"invalid_token\"");
			assertThat(withCookie(sessions().create(new Onboarding("c"))).get(path).location())
				.startsWith(this.app.url("/welcome"));
			assertThat(signedIn("ada@example.com").request("POST", path).from("https://other.example").send().error())
				.isEqualTo("cross_site");
		}
	}

	@Test
	void chainsOwnLoginYieldsToABearerButNotToACookie() {
		this.ada.open("/login").submit("username", "root", "password", "secret");
		String token = sessions().create(User.of("bob"));
		this.ada.cookies().put("auth-token", token);

		assertThat(this.ada.get("/orders").body()).isEqualTo("/orders of root");
		assertThat(this.ada.request("GET", "/orders").bearer(token).send().body()).isEqualTo("/orders of id-bob");
	}

	@RestController
	@EnableMethodSecurity
	static class Chains {

		@Bean
		@Order(1)
		SecurityFilterChain api(HttpSecurity http) {
			return http.securityMatcher("/api/**")
				.with(AuthConfigurer.sessions())
				.authorizeHttpRequests((requests) -> requests.requestMatchers("/api/open")
					.permitAll()
					.requestMatchers("/api/by-rule")
					.hasRole("ADMIN")
					.anyRequest()
					.authenticated())
				.build();
		}

		@Bean
		@Order(2)
		SecurityFilterChain admin(HttpSecurity http) {
			return http.securityMatcher("/admin/**")
				.httpBasic(Customizer.withDefaults())
				.authorizeHttpRequests(
						(requests) -> requests.requestMatchers("/admin/open").permitAll().anyRequest().authenticated())
				.build();
		}

		@Bean
		@Order(3)
		SecurityFilterChain tools(HttpSecurity http) {
			return http.securityMatcher("/tools/**")
				.with(AuthConfigurer.sessions())
				.httpBasic(Customizer.withDefaults())
				.authorizeHttpRequests((requests) -> requests.anyRequest().authenticated())
				.build();
		}

		@Bean
		@Order(4)
		SecurityFilterChain desk(HttpSecurity http) {
			return http.securityMatcher("/desk/**")
				.with(AuthConfigurer.sessions())
				.formLogin(Customizer.withDefaults())
				.authorizeHttpRequests((requests) -> requests.anyRequest().authenticated())
				.build();
		}

		@Bean
		SecurityFilterChain site(HttpSecurity http) {
			return http.formLogin(Customizer.withDefaults())
				.with(AuthConfigurer.sessions())
				.sessionManagement((sessions) -> sessions.sessionCreationPolicy(SessionCreationPolicy.IF_REQUIRED))
				.authorizeHttpRequests(
						(requests) -> requests.requestMatchers("/error").permitAll().anyRequest().authenticated())
				.build();
		}

		@Bean
		UserDetailsService users() {
			return new InMemoryUserDetailsManager(
					org.springframework.security.core.userdetails.User.withUsername("root")
						.password("{noop}secret")
						.build());
		}

		@GetMapping({ "/admin/page", "/admin/open", "/api/by-rule" })
		public String hasSession(@AuthSession Optional<User> user) {
			return String.valueOf(user.isPresent());
		}

		@GetMapping("/api/by-method")
		@PreAuthorize("hasRole('ADMIN')")
		public String byMethod() {
			return "admin";
		}

		@GetMapping("/basket")
		public String basket(HttpSession session) {
			return session.getId();
		}

	}

	static class Forgetful {

		@Bean
		SecurityFilterChain all(HttpSecurity http) {
			return http.authorizeHttpRequests((requests) -> requests.anyRequest().authenticated()).build();
		}

	}

}
