package dev.authstarter.web;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import dev.authstarter.fixtures.ApiKey;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.Session;
import dev.authstarter.session.SessionAuthorities;
import dev.authstarter.session.SessionContext;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.ResponseEntity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

import static org.assertj.core.api.Assertions.assertThat;

class AccessTests extends ShopTests {

	private static final String FRONT = "https://front.example";

	private static final User ADA = User.of("ada@example.com");

	@Override
	protected TestApp.Builder configure() {
		return Shop.app(Extra.class, CatchAll.class, Uploads.class)
			.properties("auth.allowed-origins=" + FRONT + "/,https://*.preview.example.com",
					"spring.web.resources.static-locations=classpath:/shop-static/");
	}

	@Test
	void withoutASessionANavigationSignsInAndAnythingElseGets401() {
		Visitor expired = withCookie(sessions().create(ADA, Duration.ofSeconds(1)));
		advance(Duration.ofSeconds(1));
		for (Visitor visitor : List.of(this.ada, expired, withCookie("garbled"))) {
			assertThat(visitor.get("/orders?q=a%26b").location())
				.isEqualTo(this.app.url("/auth?redirect_to=%2Forders%3Fq%3Da%2526b"));
			for (Answer refused : List.of(visitor.fetch("/orders"),
					visitor.request("POST", "/orders").header("Accept", "*/*").send(),
					visitor.request("GET", "/orders").header("Sec-Fetch-Mode", "cors").send())) {
				assertThat(refused.status()).isEqualTo(401);
				assertThat(refused.header("WWW-Authenticate")).isEqualTo("Bearer");
				assertThat(refused.header("Content-Type")).startsWith("application/problem+json");
				assertThat(refused.json().get("status").asInt()).isEqualTo(401);
				assertThat(refused.setCookies()).isEmpty();
			}
			assertThat(visitor.get("/public/page").body()).isEqualTo("nobody");
			assertThat(visitor.fetch("/auth/session").body()).isEqualTo("{\"type\":\"public\"}");
			assertThat(visitor.open("/auth").html().select("input[name=email]")).hasSize(1);
			assertThat(visitor.post("/auth/logout").status()).isEqualTo(303);
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "/auth/other", "/auth/link/other", "/auth/link/authorize/more", "/auth/nobody/authorize",
			"/authx", "/auth/inbox", "/images/private", "/images/shadowed.txt", "/uploads/site.css", "/missing.css",
			"/logout", "/shop/link/authorize", "/welcome/finish", "/uploads/shadowed.txt",
			"/images/WEB-INF/private.txt" })
	void everythingElseNeedsAuthentication(String path) {
		assertThat(this.ada.fetch(path).status()).isEqualTo(401);
	}

	@Test
	void staticFilesAndErrorsArePublic() {
		assertThat(this.ada.fetch("/site.css").body()).contains("margin");
		assertThat(this.ada.request("HEAD", "/site.css").send().status()).isEqualTo(200);
		assertThat(this.ada.post("/site.css").status()).isEqualTo(401);
		assertThat(this.ada.fetch("/webjars/missing.js").body()).contains("NoResourceFoundException");
		assertThat(this.ada.fetch("/public/status/404").status()).isEqualTo(404);
		assertThat(this.ada.request("DELETE", "/auth/session").send().header("Allow")).isEqualTo("GET, HEAD");
	}

	@Test
	void bearerTokenTakesPrecedenceOverTheCookieEvenWhenInvalid() {
		Visitor browser = withCookie(sessions().create(ADA));
		assertThat(browser.request("GET", "/").bearer(sessions().create(User.of("bob"))).send().body())
			.isEqualTo("bob");
		Answer wrong = browser.request("GET", "/orders").header("Authorization", "bearer wrong").send();
		assertThat(wrong.status()).isEqualTo(401);
		assertThat(wrong.header("WWW-Authenticate")).isEqualTo("Bearer error=\"invalid_token\"");
		assertThat(browser.request("GET", "/").header("Authorization", "Basic YTpi").send().body())
			.isEqualTo("ada@example.com");
	}

	@ParameterizedTest
	@CsvSource(textBlock = """
			,           ,                                   200
			same-origin, OWN,                               200
			none,       ,                                   200
			,           OWN,                                200
			cross-site, https://front.example,              200
			same-site,  https://pr-1.preview.example.com,   200
			cross-site, https://other.example,              403
			,           https://other.example,              403
			same-site,  http://localhost:1,                 403
			cross-site, ,                                   403
			,           null,                               403
			cross-site, http://front.example,               403
			cross-site, https://front.example:8443,         403
			cross-site, https://preview.example.com,        403
			cross-site, https://notpreview.example.com,     403
			""")
	void unsafeRequestWithTheCookieMustComeFromAnAllowedOrigin(String fetchSite, String origin, int status) {
		String token = sessions().create(ADA);
		UnaryOperator<Visitor.Call> headers = (call) -> {
			Optional.ofNullable(fetchSite).ifPresent((value) -> call.header("Sec-Fetch-Site", value));
			Optional.ofNullable(origin)
				.ifPresent((value) -> call.header("Origin", value.replace("OWN", this.app.url(""))));
			return call;
		};
		assertThat(headers.apply(withCookie(token).request("POST", "/orders")).send().status()).isEqualTo(status);
		assertThat(headers.apply(withCookie(token).request("PUT", "/public/page")).send().body())
			.isEqualTo((status == 200) ? ADA.email() : "nobody");
		assertThat(headers.apply(withCookie(token).request("GET", "/orders")).send().status()).isEqualTo(200);
		assertThat(headers.apply(this.ada.request("POST", "/orders").bearer(token)).send().status()).isEqualTo(200);
	}

	@ParameterizedTest
	@ValueSource(strings = { "/api/me", "/auth/logout" })
	void onlyAllowedOriginsGetCorsWithCredentials(String path) {
		Function<String, Answer> preflight = (origin) -> this.ada.request("OPTIONS", path)
			.from(origin)
			.header("Access-Control-Request-Method", "POST")
			.header("Access-Control-Request-Headers", "authorization")
			.send();
		Answer allowed = preflight.apply(FRONT);
		assertThat(allowed.status()).isEqualTo(204);
		assertThat(Stream.of("Origin", "Credentials", "Methods", "Headers")
			.map((name) -> allowed.header("Access-Control-Allow-" + name)))
			.containsExactly(FRONT, "true", "POST", "authorization");
		assertThat(preflight.apply("https://other.example").header("Access-Control-Allow-Origin")).isNull();
		Answer call = this.ada.request("POST", path).from(FRONT).send();
		assertThat(call.header("Access-Control-Allow-Origin")).isEqualTo(FRONT);
		assertThat(call.header("Vary")).contains("Origin");
	}

	@Test
	void everyDocumentedParameterFormWorksDespiteCatchAllAdvice() {
		String user = sessions().create(ADA);
		String key = sessions().create(new ApiKey("ada", "laptop"));
		assertThat(withBearer(user, "/api/me").json().get("email").asString()).isEqualTo(ADA.email());
		assertThat(withBearer(key, "/api/me").status()).isEqualTo(403);
		assertThat(this.ada.fetch("/public/required?id=x&email=x&roles=ADMIN").status()).isEqualTo(401);
		assertThat(withBearer(key, "/public/nullable").body()).isEqualTo("null");
		assertThat(withBearer(user, "/public/nullable").body()).contains(ADA.email());
		assertThat(withBearer(key, "/whole").body())
			.isEqualTo("api-key ada laptop " + sessions().verify(key).orElseThrow().id());
		assertThat(withBearer(user, "/whole").status()).isEqualTo(403);
		assertThat(withBearer(user, "/interface").status()).isEqualTo(200);
		assertThat(withBearer(key, "/interface").status()).isEqualTo(403);
	}

	@Test
	void springSecuritySeesTheRecordItsSubjectAndItsAuthorities() {
		assertThat(withBearer(sessions().create(new User("u1", "a", List.of("ADMIN"))), "/authentication").body())
			.isEqualTo("u1 a [SESSION_user, ROLE_ADMIN]");
	}

	@Test
	void pathRestrictedSessionReachesOnlyItsPathsUntilItIsReplaced() {
		this.shop.handler = (signIn) -> SignInResult.session(new Onboarding("new@example.com"));
		Visitor browser = signedIn("new@example.com");
		String old = browser.cookies().get("auth-token");
		assertThat(browser.get("/orders?page=2").location())
			.isEqualTo(this.app.url("/welcome?redirect_to=%2Forders%3Fpage%3D2"));
		assertThat(browser.fetch("/orders").status()).isEqualTo(403);
		assertThat(browser.get("/public/type").body()).isEqualTo("onboarding");
		advance(Duration.ofHours(1));
		Answer replaced = browser.post("/welcome/finish");
		assertThat(replaced.body()).isEqualTo("user");
		assertThat(replaced.setCookies()).hasSize(1);
		assertThat(browser.get("/orders").body()).isEqualTo("/orders of id-new@example.com");
		assertThat(sessions().verify(old)).isEmpty();
		assertThat(sessions().list("id-new@example.com").get(0).provider()).contains("link");
	}

	@Test
	void signOutRevokesAndRequiresASameOriginPost() {
		Visitor browser = signedIn("out@example.com");
		String token = browser.cookies().get("auth-token");
		Answer button = browser.get("/auth/logout");
		assertThat(browser.request("POST", "/auth/logout").from("https://other.example").send().status())
			.isEqualTo(403);
		assertThat(browser.request("POST", "/public/leave").from("https://other.example").send().status())
			.isEqualTo(403);
		assertThat(sessions().verify(token)).isPresent();
		assertThat(button.submit("redirect_to", "//other.example").location()).isEqualTo(this.app.url("/"));
		assertThat(browser.cookies()).doesNotContainKey("auth-token");
		assertThat(sessions().verify(token)).isEmpty();
	}

	@Test
	void bearerAndApplicationCodeCanSignOutToo() {
		String bearer = sessions().create(ADA);
		assertThat(this.ada.request("POST", "/auth/logout").bearer(bearer).send().status()).isEqualTo(204);
		String cookie = signedIn("leaving@example.com").cookies().get("auth-token");
		assertThat(withCookie(cookie).post("/public/leave").body()).isEqualTo("public");
		assertThat(List.of(bearer, cookie)).allMatch((token) -> sessions().verify(token).isEmpty());
	}

	@Test
	void parameterOfATypeThatNoSessionHasIsAnError() {
		assertThat(this.ada.fetch("/public/mistyped").body()).contains("needs a @SessionType record");
		assertThat(withBearer(sessions().create(ADA), "/any").body()).isEqualTo(ADA + " " + ADA);
	}

	@Test
	void sessionCannotChangeOnceTheResponseIsCommitted() {
		String token = sessions().create(ADA);

		assertThat(withCookie(token).post("/late").body()).contains("committed");
		assertThat(sessions().verify(token)).isPresent();
	}

	@Test
	void forwardReusesThePathRestrictionDecisionOfItsRequest() {
		assertThat(withCookie(sessions().create(new Onboarding("new@example.com"))).get("/welcome/preview").body())
			.startsWith("/orders of onboarding:");
	}

	@Test
	void outsideARequestThereIsNoSession() {
		assertThat(this.app.bean(SessionContext.class).type()).isEqualTo("public");
	}

	@Test
	void pageWithATokenOfItsOwnOrALongUrlStillLeadsToSignIn() {
		for (String token : List.of("a.b", "eyJ")) {
			assertThat(this.ada.get("/orders?token=" + token).location())
				.startsWith(this.app.url("/auth?redirect_to="));
		}
		assertThat(this.ada.get("/orders?q=" + "x".repeat(1500)).location()).isEqualTo(this.app.url("/auth"));
	}

	@Test
	void newPathRestrictedSessionDoesNotAuthenticateTheRestOfARequestOutsideItsPaths() {
		assertThat(this.ada.post("/public/join").body()).isEqualTo("anonymousUser");
	}

	@RestController
	static class Extra {

		private final SessionContext context;

		Extra(SessionContext context) {
			this.context = context;
		}

		@GetMapping({ "/images/private", "/images/shadowed.txt", "/auth/other", "/public/type" })
		String type() {
			return this.context.type();
		}

		@GetMapping("/public/status/{status}")
		void status(@PathVariable int status, HttpServletResponse response) throws IOException {
			response.sendError(status);
		}

		@GetMapping("/public/required")
		String required(@AuthSession User user) {
			return user.id();
		}

		@GetMapping("/public/nullable")
		String nullable(@AuthSession @Nullable User user) {
			return String.valueOf(user);
		}

		@GetMapping("/whole")
		String whole(@AuthSession Session<ApiKey> session) {
			return String.join(" ", session.type(), session.subject(), session.properties().label(), session.id());
		}

		@GetMapping("/interface")
		String anyWithAuthorities(@AuthSession SessionAuthorities record) {
			return record.toString();
		}

		@GetMapping("/authentication")
		String authentication(Authentication authentication, @AuthenticationPrincipal User user) {
			return authentication.getName() + " " + user.email() + " " + authentication.getAuthorities();
		}

		@PostMapping("/welcome/finish")
		String finish() {
			this.context.replace(User.of(this.context.require(Onboarding.class).email()));
			return this.context.type();
		}

		@GetMapping("/public/mistyped")
		String mistyped(@AuthSession Optional<String> email) {
			return email.toString();
		}

		@GetMapping("/any")
		String any(@AuthSession Object anything, @AuthSession Record record) {
			return anything + " " + record;
		}

		@PostMapping("/public/join")
		String join() {
			this.context.replace(new Onboarding("new@example.com"));
			return SecurityContextHolder.getContext().getAuthentication().getName();
		}

		@PostMapping("/late")
		void late(HttpServletResponse response) throws IOException {
			response.flushBuffer();
			try {
				this.context.replace(User.of("late"));
			}
			catch (IllegalStateException ex) {
				response.getWriter().write(ex.getMessage());
			}
		}

		@GetMapping("/welcome/preview")
		void preview(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException {
			request.getRequestDispatcher("/orders").forward(request, response);
		}

		@PostMapping("/public/leave")
		String leave() {
			this.context.signOut();
			return this.context.type();
		}

	}

	@RestControllerAdvice
	@Order(Ordered.HIGHEST_PRECEDENCE)
	static class CatchAll {

		@ExceptionHandler(Exception.class)
		ResponseEntity<String> any(Exception ex) {
			return ResponseEntity.internalServerError().body(ex.toString());
		}

	}

	static class Uploads implements WebMvcConfigurer {

		@Override
		public void addResourceHandlers(ResourceHandlerRegistry registry) {
			registry.addResourceHandler("/uploads/**").addResourceLocations("classpath:/shop-static/");
		}

	}

}
