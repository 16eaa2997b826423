package dev.authstarter.web;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

import dev.authstarter.fixtures.Cart;
import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.FaultInjector;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.Order;
import org.springframework.security.authentication.event.LogoutSuccessEvent;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.authentication.LoginUrlAuthenticationEntryPoint;
import org.springframework.security.web.authentication.logout.SecurityContextLogoutHandler;
import org.springframework.security.web.authentication.switchuser.SwitchUserFilter;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.util.WebUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Chains in which {@code AuthConfigurer} has taken the place of {@code formLogin}. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ExtendWith(OutputCaptureExtension.class)
class FormLoginReplacementTests {

	private final FaultInjector faults = new FaultInjector();

	private final TestApp app = this.faults.into(ExistingApp.app(Application.class, Cart.class, News.class))
		.bean(UserTable.class, new UserTable().put("ada", "ROLE_ADMIN").put("bob"))
		.start();

	private final Application application = this.app.bean(Application.class);

	private Visitor ada;

	@BeforeEach
	void signIn() {
		this.app.clock().advance(Duration.ofDays(1));
		this.ada = ExistingApp.signedIn(this.app, "ada");
		this.application.logouts.clear();
	}

	@AfterAll
	void stop() {
		this.app.close();
	}

	@ParameterizedTest
	@ValueSource(strings = { "/logout", "/shop/leave", "/servlet-logout", "/manual-logout", "/context-logout",
			"/auth/logout", "/invalidate", "/invalidate-existing", "/forget" })
	void everyLogoutRevokesClearsAndPublishesOnce(String path) {
		Visitor copy = this.ada.copy();

		assertThat(this.ada.post(path).status()).isLessThan(400);

		assertThat(this.ada.cookies()).doesNotContainKey("auth-token");
		assertThat(copy.fetch("/who").status()).isEqualTo(401);
		assertThat(this.application.logouts).containsExactly("ada");
	}

	@ParameterizedTest
	@ValueSource(strings = { "/invalidate", "/invalidate-existing", "/context-logout", "/manual-logout" })
	void logoutByAControllerEndsTheHttpSessionAndPublishesOnce(String path) {
		this.ada.get("/public/cart?add=tea");

		this.ada.post(path);

		assertThat(this.application.logouts).containsExactly("ada");
		ExistingApp.signIn(this.ada, "ada", "ada-password");
		assertThat(this.ada.get("/public/cart").body()).isEmpty();
	}

	@Test
	void httpSessionIsAlwaysThereButIsCreatedOnlyByAWrite() {
		Answer read = this.ada.get("/note");
		assertThat(read.body()).isEqualTo("null");
		assertThat(read.setCookies()).isEmpty();

		this.ada.get("/note?text=tea");

		assertThat(this.ada.get("/note").body()).isEqualTo("tea");
	}

	@Test
	void idCanBeChangedBeforeAnyHttpSessionIsStored() {
		assertThat(this.ada.post("/new-id").body()).isEqualTo(this.ada.cookies().get("JSESSIONID"));
	}

	@Test
	void parallelRequestsLockTheSameHttpSession() {
		assertThat(this.ada.get("/mutex").body()).isEqualTo(this.ada.get("/mutex").body());
	}

	@Test
	void httpSessionThatIsInvalidatedAfterItsRequestSignsNobodyOut() {
		this.ada.get("/note?text=tea");

		HttpSession kept = this.application.lastHttpSession;
		this.ada.get("/note");

		kept.invalidate();

		assertThat(this.ada.get("/note").body()).isEqualTo("null");
	}

	@Test
	void logoutLinkLeadsToAConfirmation() {
		Answer page = this.ada.open("/logout");
		assertThat(this.ada.fetch("/who").status()).isEqualTo(200);

		page.submit();

		assertThat(this.ada.fetch("/who").status()).isEqualTo(401);
	}

	@Test
	void imageOrPrefetchCannotLogOutButAScriptCan() {
		this.ada.request("GET", "/shop/leave").header("Sec-Fetch-Dest", "image").send();
		this.ada.request("GET", "/shop/leave").header("Sec-Purpose", "prefetch").send();
		assertThat(this.ada.fetch("/who").status()).isEqualTo(200);

		this.ada.request("GET", "/shop/leave").header("Sec-Fetch-Dest", "empty").send();

		assertThat(this.ada.fetch("/who").status()).isEqualTo(401);
	}

	@Test
	void userStoreOutageIs503EvenWithAnOwnEntryPoint() {
		this.app.bean(UserTable.class).down = true;
		Answer answer = this.ada.get("/desk/name");
		this.app.bean(UserTable.class).down = false;

		assertThat(answer.status()).isEqualTo(503);
	}

	@Test
	void jsonPostedToLoginIsLeftToTheApplication() {
		assertThat(this.ada.request("POST", "/login").body("application/json", "{}").send().body())
			.isEqualTo("Own API");
	}

	@Test
	void logoutEndsOnTheSignInPageWithANotice() {
		Answer page = this.ada.post("/logout").follow();

		assertThat(page.html().select(".lead + #signed-out").text()).isEqualTo("You are signed out");
		assertThat(page.submit("username", "bob", "password", "bob-password").location()).isEqualTo(this.app.url("/"));
	}

	@Test
	void customHandlersStillSeeTheHttpSessionWhichTheyMayKeep() {
		this.ada.get("/public/cart?add=tea");

		Answer answer = this.ada.post("/shop/leave");

		assertThat(answer.location()).endsWith("/goodbye");
		assertThat(answer.header("Had-Session")).isEqualTo("ada true");
		assertThat(this.ada.get("/public/cart").body()).isEqualTo("tea");
	}

	@Test
	void logoutDuringRenewalDoesNotBringTheCookieBack() {
		this.app.clock().advance(Duration.ofDays(2));
		assertThat(this.ada.post("/logout").setCookies()).filteredOn((cookie) -> cookie.startsWith("auth-token="))
			.singleElement()
			.asString()
			.startsWith("auth-token=;");
	}

	@Test
	void anotherSiteCannotLogOut() {
		for (String path : List.of("/logout", "/shop/leave", "/shop/servlet-logout")) {
			Answer answer = this.ada.request("POST", path).from("https://evil.example").send();
			assertThat(answer.status()).as(path).isEqualTo(403);
		}
		Answer link = this.ada.request("GET", "/shop/leave").from("https://evil.example").send();

		assertThat(link.location()).isEqualTo(this.app.url("/auth/logout"));
		assertThat(this.ada.fetch("/who").status()).isEqualTo(200);
		assertThat(this.ada.get("/shop/leave").location()).endsWith("/goodbye");
		assertThat(this.ada.fetch("/who").status()).isEqualTo(401);
	}

	@Test
	void secondLogoutFromAnOwnPageNeedsNoToken() {
		Visitor secondClick = this.ada.copy();
		this.ada.post("/logout");

		assertThat(secondClick.request("POST", "/logout").header("Origin", this.app.url("")).send().location())
			.endsWith("/login?logout");
		assertThat(this.ada.post("/logout").status()).isEqualTo(403);
		assertThat(this.ada.request("POST", "/public/cart").header("Origin", this.app.url("")).send().status())
			.isEqualTo(403);
	}

	@Test
	void logoutRevokesABearerToken() {
		String token = this.ada.cookies().get("auth-token");
		this.app.visitor().request("POST", "/logout").bearer(token).send();
		assertThat(this.app.bean(Sessions.class).verify(token)).isEmpty();
	}

	@Test
	void thirdPartysTokenCannotLogOut() {
		String header = Base64.getUrlEncoder()
			.withoutPadding()
			.encodeToString("{\"alg\":\"ES256\",\"typ\":\"at+jwt\"}".getBytes(StandardCharsets.UTF_8));

		assertThat(this.ada.request("POST", "/logout").bearer(header + ".e30.e30").send().status()).isEqualTo(403);
		assertThat(this.ada.fetch("/who").status()).isEqualTo(200);
	}

	@ParameterizedTest
	@ValueSource(strings = { "/logout", "/servlet-logout" })
	void logoutThatCannotRevokeIs503AndKeepsTheCookie(String path) {
		this.ada.fetch("/who");

		this.faults.arm(0, false);
		Answer answer = this.ada.post(path);
		this.faults.disarm();

		assertThat(answer.status()).isEqualTo(503);
		assertThat(this.application.logouts).isEmpty();
		assertThat(this.ada.fetch("/who").status()).isEqualTo(200);
	}

	@Test
	void logoutWhenTheSessionCannotBeCheckedIs503() {
		Visitor last = ExistingApp.signedIn(this.app, "bob");
		this.app.clock().advance(Duration.ofMinutes(1));
		this.faults.failAllAfter("get session");
		last.fetch("/who");

		Answer page = this.ada.post("/logout");
		Answer open = this.ada.post("/public/cart");
		this.faults.disarm();

		assertThat(page.status()).isEqualTo(503);
		assertThat(open.status()).as("passes the CSRF filter").isEqualTo(200);
	}

	@Test
	void loginLeadsToSignInAndNeverLoops() {
		Visitor visitor = this.app.visitor();
		Answer page = visitor.open("/login?redirect_to=/who");

		assertThat(page.html().select("#signed-out")).isEmpty();
		assertThat(page.submit("username", "bob", "password", "bob-password").location())
			.isEqualTo(this.app.url("/who"));
		assertThat(visitor.open("/login").url()).isEqualTo(this.app.url("/"));
	}

	@Test
	void formThatPostsToLoginIsSentOnToTheProvider() {
		Visitor visitor = this.app.visitor();

		Answer answer = visitor.post("/login", "username", "bob", "password", "bob-password");

		assertThat(answer.status()).isEqualTo(307);
		assertThat(answer.location()).isEqualTo(this.app.url(ExistingApp.SIGN_IN));
		assertThat(visitor.post("/login", "user", "bob", "pass", "bob-password").status()).isEqualTo(303);
		assertThat(visitor.request("POST", "/login")
			.from("https://evil.example")
			.form("username", "bob", "password", "bob-password")
			.send()
			.error()).isEqualTo("cross_site");
	}

	@Test
	void browserIsSentToSignInEvenBesideHttpBasic() {
		assertThat(this.app.visitor().get("/shop/orders").location()).startsWith(this.app.url("/auth?"));
		assertThat(this.app.visitor().fetch("/shop/orders").header("WWW-Authenticate")).startsWith("Basic");
	}

	@Test
	void ownEntryPointThatLeadsToLoginKeepsTheRequestedPage() {
		Answer page = this.app.visitor().open("/desk/report?year=2030");
		assertThat(page.submit("username", "bob", "password", "bob-password").location())
			.isEqualTo(this.app.url("/desk/report?year=2030"));
	}

	@Test
	void accessDeniedPageIsShown() {
		Answer answer = ExistingApp.signedIn(this.app, "bob").get("/shop/admin");
		assertThat(answer.status()).isEqualTo(403);
		assertThat(answer.body()).isEqualTo("Not for bob");
	}

	@Test
	void sessionManagementDoesNotTakeEveryRequestForALogin() {
		this.ada.get("/public/cart");
		assertThat(this.ada.get("/who").setCookies()).isEmpty();
	}

	@Test
	void switchedUserCanSwitchBack() {
		this.ada.post("/login/impersonate", "username", "bob");
		assertThat(this.ada.get("/").body()).isEqualTo("bob");

		this.ada.post("/logout/impersonate");

		assertThat(this.ada.get("/").body()).isEqualTo("ada");
	}

	@ParameterizedTest
	@ValueSource(strings = { "/logout", "/manual-logout" })
	void logoutOfASwitchedUserSignsTheActorOut(String path) {
		this.ada.post("/login/impersonate", "username", "bob");
		this.ada.post(path);
		assertThat(this.ada.fetch("/").status()).isEqualTo(401);
	}

	@Test
	void switchEndsWithTheActorsSession() {
		this.ada.post("/login/impersonate", "username", "bob");
		Visitor script = this.app.visitor();
		script.request("POST", "/login/impersonate?username=bob").bearer(this.ada.cookies().get("auth-token")).send();
		assertThat(script.cookies()).containsKey("JSESSIONID");

		this.app.bean(Sessions.class).revokeAll("login:ada");

		assertThat(script.fetch("/").status()).isEqualTo(401);
		assertThat(this.ada.fetch("/").status()).isEqualTo(401);
		ExistingApp.signIn(this.ada, "ada", "ada-password");
		assertThat(this.ada.get("/").body()).isEqualTo("ada");
	}

	@Test
	void unusedControllerAndUnknownFieldsAreLoggedOnce(CapturedOutput log) {
		try (TestApp own = ExistingApp.app(Application.class).bean(UserTable.class, new UserTable()).start()) {
			for (int i = 0; i < 2; i++) {
				own.visitor().get("/login");
				own.visitor().post("/login", "email", "ada", "password", "ada-password");
			}
			assertThat(log).containsOnlyOnce("set auth.ui.pages.login: /login")
				.containsOnlyOnce("needs the fields 'username' and 'password'");
		}
	}

	@Test
	void streamThatOutlivesItsHttpSessionEndsWithoutAnError() throws Exception {
		News news = this.app.bean(News.class);
		this.ada.get("/public/cart?add=tea");
		Visitor tab = this.ada.copy();
		CompletableFuture<Answer> stream = CompletableFuture.supplyAsync(() -> tab.get("/news"));
		assertThat(news.carts.poll(10, TimeUnit.SECONDS)).isEqualTo("tea");
		await().until(() -> news.response != null && news.response.isCommitted());

		news.httpSession.invalidate();
		this.ada.post("/logout");

		assertThat(news.carts.poll(10, TimeUnit.SECONDS)).isEmpty();
		assertThat(stream.join().body()).contains("Welcome");
	}

	@Test
	void ownSignInPageAtAnotherPathIsLeftAloneAndADeniedOneDoesNotLoop() {
		try (TestApp own = ExistingApp.app(Application.class)
			.bean(UserTable.class, new UserTable())
			.properties("auth.ui.login-path=/public/sign-in", "auth.ui.pages.login=/public/sign-in",
					"auth.ui.pages.chooser=/closed")
			.start()) {
			Visitor visitor = own.visitor();
			assertThat(visitor.open("/who").body()).isEqualTo("Own form");
			assertThat(visitor.post("/public/sign-in", "username", "a", "password", "b").status()).isEqualTo(307);
			assertThat(visitor.get("/closed").status()).isEqualTo(403);
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "auth.ui.pages.login=/public/sign-in", "auth.providers.link=" })
	void chooserStaysIfTheLoginPageDoesNotOfferEveryProvider(String setting) {
		try (TestApp own = ExistingApp.app()
			.bean(UserTable.class, new UserTable())
			.properties("auth.providers.passkey=", setting)
			.start()) {
			assertThat(own.visitor().get("/auth").html().select("[data-provider=passkey]")).isNotEmpty();
		}
	}

	@Test
	void loginPathMustBePlain() {
		assertThat(ExistingApp.app().properties("auth.ui.login-path=/login?error").failure())
			.contains("auth.ui.login-path is '/login?error'");
	}

	@Test
	void configurerWithoutTheStarterNamesTheTestDependency() {
		new WebApplicationContextRunner().withUserConfiguration(Slice.class)
			.run((context) -> assertThat(context).getFailure()
				.hasStackTraceContaining("auth-spring-boot-starter-test"));
	}

	@RestController
	static class News {

		final BlockingQueue<String> carts = new LinkedBlockingQueue<>();

		private final Cart cart;

		volatile HttpServletResponse response;

		volatile HttpSession httpSession;

		News(Cart cart) {
			this.cart = cart;
		}

		@ModelAttribute
		void readCart() {
			this.carts.add(this.cart.show(null));
		}

		@GetMapping("/news")
		SseEmitter news(HttpSession session, HttpServletResponse response) throws IOException {
			this.httpSession = (HttpSession) WebUtils.getSessionMutex(session);
			this.response = response;
			SseEmitter emitter = new SseEmitter(0L);
			emitter.send("Welcome");
			return emitter;
		}

	}

	@EnableWebSecurity
	static class Slice {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return http.with(AuthConfigurer.sessions()).build();
		}

	}

	@RestController
	static class Application {

		final List<String> logouts = new CopyOnWriteArrayList<>();

		private final SessionContext context;

		volatile HttpSession lastHttpSession;

		Application(SessionContext context) {
			this.context = context;
		}

		@Bean
		@Order(1)
		SecurityFilterChain shop(HttpSecurity http) {
			return http.securityMatcher("/shop/**")
				.httpBasic(Customizer.withDefaults())
				.with(AuthConfigurer.sessions())
				.csrf(AbstractHttpConfigurer::disable)
				.logout((logout) -> logout.logoutUrl("/shop/leave")
					.logoutSuccessUrl("/goodbye")
					.invalidateHttpSession(false)
					.addLogoutHandler((request, response, user) -> response.setHeader("Had-Session",
							user.getName() + " " + (request.getSession(false) != null))))
				.exceptionHandling((errors) -> errors.accessDeniedPage("/denied"))
				.authorizeHttpRequests((requests) -> requests.requestMatchers("/shop/admin")
					.hasRole("ADMIN")
					.requestMatchers("/shop/servlet-logout")
					.permitAll()
					.anyRequest()
					.authenticated())
				.build();
		}

		@Bean
		@Order(2)
		SecurityFilterChain desk(HttpSecurity http) {
			return http.securityMatcher("/desk/**")
				.with(AuthConfigurer.sessions())
				.exceptionHandling(
						(errors) -> errors.authenticationEntryPoint(new LoginUrlAuthenticationEntryPoint("/login")))
				.authorizeHttpRequests((requests) -> requests.anyRequest().authenticated())
				.build();
		}

		@Bean
		SecurityFilterChain site(HttpSecurity http, UserTable users) {
			SwitchUserFilter switchUser = new SwitchUserFilter();
			switchUser.setUserDetailsService(users);
			switchUser.setTargetUrl("/");
			switchUser.afterPropertiesSet();
			return http.with(AuthConfigurer.sessions())
				.addFilterAfter(switchUser, AuthorizationFilter.class)
				.sessionManagement((sessions) -> sessions.sessionCreationPolicy(SessionCreationPolicy.IF_REQUIRED))
				.authorizeHttpRequests((requests) -> requests.requestMatchers("/public/**", "/error")
					.permitAll()
					.anyRequest()
					.authenticated())
				.build();
		}

		@EventListener
		void on(LogoutSuccessEvent event) {
			this.logouts.add(event.getAuthentication().getName());
		}

		@GetMapping("/")
		String home(Authentication user) {
			return user.getName();
		}

		@GetMapping({ "/login", "/public/sign-in" })
		String form() {
			return "Own form";
		}

		@GetMapping("/denied")
		String denied(Authentication user) {
			return "Not for " + user.getName();
		}

		@PostMapping({ "/servlet-logout", "/shop/servlet-logout" })
		void servletLogout(HttpServletRequest request) throws ServletException {
			request.logout();
		}

		@PostMapping("/manual-logout")
		String manualLogout(HttpServletRequest request, HttpServletResponse response, Authentication user) {
			new SecurityContextLogoutHandler().logout(request, response, user);
			return "Goodbye";
		}

		@PostMapping("/invalidate")
		void invalidate(HttpSession session) {
			session.invalidate();
		}

		@PostMapping("/invalidate-existing")
		void invalidateExisting(HttpServletRequest request) {
			Optional.ofNullable(request.getSession(false)).ifPresent(HttpSession::invalidate);
		}

		@PostMapping("/new-id")
		String newId(HttpServletRequest request) {
			return request.changeSessionId();
		}

		@PostMapping("/forget")
		void forget() {
			SecurityContextHolder.getContext().setAuthentication(null);
		}

		@GetMapping("/note")
		String note(HttpServletRequest request, @RequestParam(required = false) String text) {
			this.lastHttpSession = request.getSession(false);
			if (text != null) {
				this.lastHttpSession.setAttribute("note", text);
			}
			return String.valueOf(this.lastHttpSession.getAttribute("note"));
		}

		@GetMapping("/mutex")
		String mutex(HttpSession session) {
			return String.valueOf(System.identityHashCode(WebUtils.getSessionMutex(session)));
		}

		@GetMapping("/desk/name")
		String name(@AuthenticationPrincipal UserDetails user) {
			return user.getUsername();
		}

		@PostMapping("/login")
		String api() {
			return "Own API";
		}

		@PostMapping("/context-logout")
		void contextLogout() {
			this.context.signOut();
		}

	}

}
