package dev.authstarter.web;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

import static org.assertj.core.api.Assertions.assertThat;

/** What each route answers to the methods and spellings that it is not meant for. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RouteResponseTests {

	private static final String ORIGIN = "https://front.example";

	private final Map<String, TestApp> apps = new HashMap<>();

	@AfterAll
	void stop() {
		this.apps.values().forEach(TestApp::close);
	}

	private Visitor visitor(String app) {
		return this.apps.computeIfAbsent(app, (name) -> (switch (name) {
			case "client" ->
				TestApp.with().properties("auth.client.issuer=http://localhost:1/auth", "auth.client.client-id=c");
			case "api" -> TestApp.with().properties("auth.client.issuer=http://localhost:1/auth");
			default -> OAuthApp.issuerApp(Meddling.class)
				.properties("auth.providers.password=", "auth.messages.sender=inbox",
						"auth.base-path=" + (name.equals("root") ? "/" : "/auth"));
		}).properties("auth.allowed-origins=" + ORIGIN).start()).visitor();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			issuer | /auth                                        | GET, HEAD       | 200 | allowed
			issuer | /auth/session                                | GET, HEAD       | 200 | allowed
			issuer | /auth/logout                                 | GET, HEAD, POST | 200 | allowed
			issuer | /auth/inbox                                  | GET, HEAD       | 200 | allowed
			issuer | /auth/link/authorize                         | GET, HEAD, POST | 200 | allowed
			issuer | /auth/link/callback                          | GET, HEAD, POST | 200 | allowed
			issuer | /auth/password/register                      | GET, HEAD, POST | 200 | allowed
			issuer | /auth/.well-known/jwks.json                  | GET, HEAD       | 200 | any
			issuer | /auth/.well-known/openid-configuration       | GET, HEAD       | 200 | any
			issuer | /auth/.well-known/oauth-authorization-server | GET, HEAD       | 200 | any
			issuer | /.well-known/oauth-authorization-server/auth | GET, HEAD       | 200 | any
			issuer | /auth/authorize                              | GET, HEAD, POST | 200 | none
			issuer | /auth/token                                  | POST            | 405 | any
			issuer | /auth/revoke                                 | POST            | 405 | any
			issuer | /auth/introspect                             | POST            | 405 | none
			issuer | /auth/userinfo                               | GET, HEAD, POST | 401 | any
			root   | /authorize                                   | GET, HEAD       | 200 | allowed
			root   | /authorize?client_id=web                     | GET, HEAD, POST | 200 | none
			root   | /token                                       | POST            | 405 | any
			root   | /password/change                             | GET, HEAD, POST | 200 | allowed
			root   | /.well-known/oauth-authorization-server      | GET, HEAD       | 200 | any
			client | /auth                                        | GET, HEAD, POST | 200 | allowed
			client | /auth/callback                               | GET             | 405 | none
			api    | /auth                                        | GET, HEAD       | 401 | allowed
			""")
	void route(String app, String path, String methods, int head, String scripts) {
		Visitor visitor = visitor(app);
		Answer bodiless = visitor.request("HEAD", path).send();
		assertThat(List.of(bodiless.status(), bodiless.body())).containsExactly(head, "");
		for (String method : List.of("OPTIONS", "PUT", "DELETE")) {
			Answer refused = visitor.request(method, path).send();
			assertThat(List.of(refused.status(), refused.header("Allow"), refused.error())).containsExactly(405,
					methods, "invalid_request");
		}
		Answer preflight = visitor.request("OPTIONS", path)
			.header("Origin", ORIGIN)
			.header("Access-Control-Request-Method", "POST")
			.send();
		assertThat(preflight.status()).isEqualTo(scripts.equals("none") ? 405 : 204);
		assertThat(preflight.header("Access-Control-Allow-Origin"))
			.isEqualTo(Map.of("any", "*", "allowed", ORIGIN).get(scripts));
		assertThat(visitor.cookies()).isEmpty();
	}

	@ParameterizedTest
	@CsvSource({ "issuer,/auth/%73ession,401", "issuer,/%61uth/session,401", "issuer,/auth/%6cink/authorize,401",
			"issuer,/auth/link/%61uthorize,401", "issuer,/auth/Session,401", "issuer,/auth/session.json,401",
			"issuer,/auth/nobody/authorize,401", "issuer,/auth/link/register,401", "issuer,/auth/link/authorize/x,401",
			"issuer,/authx,401", "issuer,/auth/session;a=b,400", "issuer,/auth//session,400",
			"issuer,/auth/link%2Fauthorize,400", "root,/api/me,401", "root,/auth,401", "api,/auth/callback,401" })
	void otherSpellingsAreNoRoutes(String app, String path, int status) {
		assertThat(visitor(app).fetch(path).status()).isEqualTo(status);
	}

	@Test
	void applicationsAdviceAndInterceptorsDoNotApplyToAuthRoutes() {
		Visitor visitor = visitor("issuer");
		assertThat(visitor.get("/").header("X-Meddled")).isEqualTo("yes");
		for (Answer answer : List.of(visitor.get("/auth"), visitor.fetch("/auth/session"), visitor.post("/auth/token"),
				visitor.get("/auth/authorize"))) {
			assertThat(answer.header("X-Meddled")).isNull();
			assertThat(answer.status()).isIn(200, 400);
		}
		assertThat(this.apps.get("issuer")
			.context()
			.getBean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class)
			.getHandlerMethods()
			.values()).noneMatch((method) -> method.getBeanType().getName().contains(".internal."));
	}

	@ControllerAdvice
	static class Meddling implements WebMvcConfigurer {

		@ExceptionHandler
		ResponseEntity<String> any(Exception ex) {
			return ResponseEntity.status(418).build();
		}

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(new HandlerInterceptor() {
				@Override
				public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
					response.setHeader("X-Meddled", "yes");
					return true;
				}
			});
		}

	}

}
