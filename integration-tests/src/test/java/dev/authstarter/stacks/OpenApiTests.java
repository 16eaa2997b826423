package dev.authstarter.stacks;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.session.AuthSession;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.session.Session;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.StepUp;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.web.AuthConfigurer;
import io.swagger.v3.oas.annotations.security.SecurityRequirement;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.security.SecurityScheme;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springdoc.core.models.GroupedOpenApi;
import tools.jackson.databind.JsonNode;

import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpMethod;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.WebSecurityCustomizer;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.IpAddressAuthorizationManager;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** The document that springdoc writes. */
class OpenApiTests {

	private static final String REQUIRED = "[{sessionCookie:[]},{sessionBearer:[]}]";

	private static final String OPTIONAL = "[{sessionCookie:[]},{sessionBearer:[]},{}]";

	private static TestApp app;

	private static JsonNode document;

	@BeforeAll
	static void start() {
		app = app(Api.class, Guarded.class)
			.properties("auth.public-paths=/open/**,/v3/api-docs/**", "auth.providers.link=",
					"auth.base-url=https://shop.example.com", "auth.messages.sender=console",
					"auth.secret=0123456789abcdef", "server.forward-headers-strategy=none")
			.start();
		document = app.visitor().fetch("/v3/api-docs").json();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	private static TestApp.Builder app(Class<?>... sources) {
		return TestApp.with(sources)
			.libraries("springdoc")
			.bean(SessionTypes.class, SessionTypes.of(Member.class))
			.properties("springdoc.api-docs.enabled=true");
	}

	private static String security(JsonNode document, String method, String path) {
		return document.required("paths").required(path).required(method).path("security").toString().replace("\"", "");
	}

	@Test
	void sessionIsNoParameterBodyOrSchema() {
		assertThat(document.findValues("parameters")
			.stream()
			.flatMap(JsonNode::valueStream)
			.map((parameter) -> parameter.path("name").asString())).containsOnly("id", "page");
		assertThat(document.findValues("requestBody")).singleElement().asString().contains("Note");
		assertThat(document.at("/components/schemas").propertyNames()).containsExactly("Note");
		assertThat(document.toString()).doesNotContain("x-auth");
	}

	@Test
	void schemesAreTheCookieAndTheBearerToken() {
		JsonNode schemes = document.at("/components/securitySchemes");
		assertThat(schemes.propertyNames()).containsExactly("sessionCookie", "sessionBearer");
		assertThat(schemes.path("sessionCookie").toString()).contains("\"apiKey\"", "\"in\":\"cookie\"",
				"\"name\":\"__Host-auth-token\"");
		assertThat(schemes.path("sessionBearer").toString()).contains("\"type\":\"http\"", "\"scheme\":\"bearer\"");
	}

	@ParameterizedTest
	@CsvSource({ "get, /plain, required", "get, /optional, required", "get, /orders/{id}, required",
			"get, /open/plain, none", "get, /open/optional, optional", "get, /open/nullable, optional",
			"get, /open/record, required", "post, /open/record, required", "post, /open/form, required",
			"get, /open/whole, required", "get, /open/meta, required", "get, /open/inherited, required",
			"get, /open/recent, required" })
	void operationNeedsASessionExactlyIfTheServerAsksForOne(String method, String path, String need) {
		assertThat(security(document, method, path))
			.isEqualTo(Map.of("required", REQUIRED, "optional", OPTIONAL, "none", "[]").get(need));
		Answer anonymous = app.visitor()
			.request(method.toUpperCase(Locale.ROOT), path.replace("{id}", "7") + "?page=1")
			.header("Accept", "*/*")
			.body(path.endsWith("form") ? "application/x-www-form-urlencoded" : "application/json", "{}")
			.send();
		assertThat(anonymous.status()).isEqualTo(need.equals("required") ? 401 : 200);
	}

	@Test
	void methodSecurityAndOverloadsCount() {
		assertThat(Stream.of("/open/class", "/open/secured", "/open/not-anonymous")
			.map((path) -> security(document, "get", path))).containsOnly(REQUIRED);
		assertThat(security(document, "get", "/open/permitted")).isEqualTo("[]");
		assertThat(security(document, "get", "/open/twice")).isEqualTo(OPTIONAL);
	}

	@Test
	void routesOfTheStarterAreNotListed() {
		assertThat(document.path("paths").propertyNames()).isNotEmpty().noneMatch((path) -> path.startsWith("/auth"));
	}

	@Test
	void groupIsMarkedToo() {
		JsonNode group = app.visitor().fetch("/v3/api-docs/open").json();
		assertThat(group.path("paths").has("/plain")).isFalse();
		assertThat(group.at("/components/securitySchemes")).isEqualTo(document.at("/components/securitySchemes"));
		assertThat(security(group, "get", "/open/record")).isEqualTo(REQUIRED);
		assertThat(security(group, "get", "/open/optional")).isEqualTo(OPTIONAL);
		assertThat(group.toString()).doesNotContain("Member", "x-auth");
	}

	@Test
	void applicationsOwnChainsAndSchemesAreKept() {
		try (TestApp own = app(Api.class, Own.class)
			.properties("spring.mvc.servlet.path=/app", "springdoc.default-flat-param-object=true",
					"springdoc.api-docs.version=openapi_3_0", "auth.client.issuer=http://localhost:1/auth",
					"auth.store.type")
			.start()) {
			JsonNode described = own.visitor().fetch("/app/v3/api-docs").json();
			assertThat(described.at("/components/securitySchemes").propertyNames()).as("an API has no cookie")
				.containsExactlyInAnyOrder("basic", "sessionBearer");
			assertThat(described.at("/components/securitySchemes/sessionBearer/description").asString())
				.isEqualTo("Ours");
			assertThat(described.findValues("parameters")
				.stream()
				.flatMap(JsonNode::valueStream)
				.map((parameter) -> parameter.path("name").asString())).containsOnly("id", "page");
			String either = "[{basic:[]},{sessionBearer:[]}]";
			assertThat(security(described, "get", "/orders/{id}")).isEqualTo("[]");
			assertThat(security(described, "delete", "/orders/{id}")).isEqualTo(either);
			assertThat(security(described, "get", "/optional")).as("a rule that needs a real request")
				.isEqualTo(either);
			assertThat(security(described, "get", "/declared")).isEqualTo("[{basic:[]}]");
			assertThat(security(described, "get", "/plain")).as("another chain's").isEmpty();
			assertThat(security(described, "get", "/open/plain")).as("ignored").isEqualTo("[]");
		}
	}

	@Test
	void clientHasItsOwnCookieAndTheDocumentIsClosedByDefault() {
		try (TestApp issuer = TestApp.with().start();
				TestApp site = app(Api.class)
					.properties("auth.client.issuer=" + issuer.url("/auth"), "auth.client.client-id=shop",
							"auth.audiences=shop," + issuer.url("/auth"), "auth.store.type")
					.start()) {
			Visitor ada = site.visitor();
			assertThat(ada.fetch("/v3/api-docs").status()).isEqualTo(401);
			String token = issuer.bean(Sessions.class).create(new IdentitySession("link", "ada", null, null));
			JsonNode described = ada.request("GET", "/v3/api-docs").bearer(token).send().json();
			ada.cookies().put(described.at("/components/securitySchemes/sessionCookie/name").asString(), token);
			assertThat(ada.fetch("/plain").status()).isEqualTo(200);
		}
	}

	@SessionType("member")
	record Member(String email) {
	}

	record Note(String text) {
	}

	@AuthSession
	@Target({ ElementType.PARAMETER, ElementType.ANNOTATION_TYPE })
	@Retention(RetentionPolicy.RUNTIME)
	@interface Current {

	}

	@Current
	@Target(ElementType.PARAMETER)
	@Retention(RetentionPolicy.RUNTIME)
	@interface Me {

	}

	interface Contract {

		@GetMapping("/open/inherited")
		void inherited(@Me Member member);

	}

	@RestController
	static class Api implements Contract {

		@Bean
		static GroupedOpenApi openGroup() {
			return GroupedOpenApi.builder().group("open").pathsToMatch("/open/**").build();
		}

		@GetMapping({ "/plain", "/open/plain" })
		void plain() {
		}

		@RequestMapping(path = "/orders/{id:\\d+}", method = { RequestMethod.GET, RequestMethod.DELETE })
		void order(@PathVariable int id) {
		}

		@GetMapping({ "/optional", "/open/optional" })
		void optional(@AuthSession Optional<Member> member, @RequestParam int page) {
		}

		@GetMapping("/open/nullable")
		void nullable(@AuthSession @Nullable Member member) {
		}

		@GetMapping("/open/record")
		void read(@AuthSession Member member) {
		}

		@PostMapping("/open/record")
		void write(@AuthSession Member member, @RequestBody Note note) {
		}

		@PostMapping(path = "/open/form", consumes = "application/x-www-form-urlencoded")
		void form(@AuthSession Member member) {
		}

		@GetMapping("/open/whole")
		void whole(@AuthSession Session<Member> session, @AuthSession Optional<Session<Member>> again) {
		}

		@GetMapping("/open/meta")
		void meta(@Me Member member) {
		}

		@Override
		public void inherited(Member member) {
		}

		@StepUp(maxAge = "5m")
		@GetMapping("/open/recent")
		void recent() {
		}

		@GetMapping(path = "/open/twice", produces = "text/csv")
		void export(@AuthSession Member member) {
		}

		@GetMapping(path = "/open/twice", produces = "text/plain")
		void summary() {
		}

		@GetMapping("/declared")
		@SecurityRequirement(name = "basic")
		void declared() {
		}

	}

	@RestController
	@PreAuthorize("hasRole('ADMIN')")
	static class Guarded {

		@GetMapping("/open/class")
		void byClass() {
		}

		@PreAuthorize("permitAll()")
		@GetMapping("/open/permitted")
		void permitted() {
		}

		@PreAuthorize("!isAnonymous()")
		@GetMapping("/open/not-anonymous")
		void notAnonymous() {
		}

		@Secured("ROLE_ADMIN")
		@GetMapping("/open/secured")
		void secured() {
		}

	}

	static class Own {

		@Bean
		OpenAPI openApi() {
			return new OpenAPI()
				.components(new Components()
					.addSecuritySchemes("basic", new SecurityScheme().type(SecurityScheme.Type.HTTP).scheme("basic"))
					.addSecuritySchemes("sessionBearer",
							new SecurityScheme().type(SecurityScheme.Type.HTTP).scheme("bearer").description("Ours")))
				.addSecurityItem(new io.swagger.v3.oas.models.security.SecurityRequirement().addList("basic"));
		}

		@Bean
		WebSecurityCustomizer ignored() {
			return (web) -> web.ignoring().requestMatchers("/open/plain");
		}

		@Bean
		@Order(1)
		SecurityFilterChain other(HttpSecurity http) {
			return http.securityMatcher("/plain")
				.authorizeHttpRequests((requests) -> requests.anyRequest().authenticated())
				.httpBasic(Customizer.withDefaults())
				.build();
		}

		@Bean
		SecurityFilterChain sessions(HttpSecurity http) {
			return http.with(AuthConfigurer.sessions())
				.authorizeHttpRequests(
						(requests) -> requests.requestMatchers(HttpMethod.GET, "/orders/*", "/v3/api-docs")
							.permitAll()
							.requestMatchers("/optional")
							.access(IpAddressAuthorizationManager.hasIpAddress("127.0.0.1"))
							.anyRequest()
							.authenticated())
				.build();
		}

	}

}
