package dev.authstarter.web;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.CsrfConfigurer;
import org.springframework.security.config.annotation.web.socket.EnableWebSocketSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.socket.config.annotation.EnableWebSocketMessageBroker;
import org.springframework.web.socket.config.annotation.StompEndpointRegistry;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;

import static org.assertj.core.api.Assertions.assertThat;

/** Every chain offers its CSRF token to a session too. */
class CsrfTokenTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app(Forms.class, Chain.class, Messaging.class);
	}

	@Test
	void templateGetsATokenThatTheChainAccepts() {
		Answer page = this.ada.get("/public/form");

		assertThat(this.ada.post("/public/page").status()).isEqualTo(403);
		assertThat(page.submit().status()).isEqualTo(200);
		assertThat(signedIn("ada@example.com").get("/form").html().select("form input[name=_csrf]").val()).isNotEmpty();
	}

	@Test
	void tokenFromBeforeTheSignInIsReplaced() {
		String before = tokenOf(this.ada.get("/public/form"));

		this.shop.signIn(this.ada, "ada@example.com");

		assertThat(connect(this.app, this.ada, before)).startsWith("ERROR");
		assertThat(connect(this.app, this.ada, tokenOf(this.ada.get("/form")))).startsWith("CONNECTED");
	}

	@Test
	void formOfAChainWithoutSessionsSurvivesThePagesOtherRequests() {
		Visitor browser = signedIn("ada@example.com");
		String token = tokenOf(browser.get("/admin/form"));

		browser.get("/orders");

		assertThat(browser.post("/admin/form", "_csrf", token).status()).isEqualTo(200);
	}

	@Test
	void spaCookieIsSetAndChangesOnlyAtSignInAndSignOut() {
		this.ada.fetch("/spa/page");
		String anonymous = this.ada.cookies().get("XSRF-TOKEN");

		this.shop.signIn(this.ada, "ada@example.com");
		String signedIn = this.ada.cookies().get("XSRF-TOKEN");
		assertThat(signedIn).isNotNull().isNotEqualTo(anonymous);
		assertThat(this.ada.fetch("/spa/page").setCookies()).isEmpty();

		this.ada.post("/auth/logout");
		assertThat(this.ada.cookies().get("XSRF-TOKEN")).isNotNull().isNotEqualTo(signedIn);
		Visitor bob = signedIn("bob@example.com");
		bob.fetch("/spa/page");
		assertThat(bob.cookies()).containsKey("XSRF-TOKEN");
	}

	@Test
	void defaultChainOffersATokenWithoutAnHttpSessionAndRequiresNone() {
		try (TestApp plain = Shop.app(Forms.class, Messaging.class).start()) {
			Visitor browser = plain.visitor();
			Answer cacheable = browser.get("/public/plain-form");
			assertThat(cacheable.setCookies()).isEmpty();
			assertThat(browser.get("/public/plain-form").body()).contains("<form").isEqualTo(cacheable.body());
			String before = tokenOf(browser.get("/public/form"));
			assertThat(browser.post("/public/page").status()).isEqualTo(200);
			plain.bean(Shop.class).signIn(browser, "ada@example.com");

			Answer page = browser.get("/form");

			assertThat(page.html().select("form input[name=_csrf]").val()).isNotEmpty();
			assertThat(browser.cookies()).containsKey("auth-csrf").doesNotContainKey("JSESSIONID");
			assertThat(connect(plain, browser, tokenOf(page))).startsWith("CONNECTED");
			assertThat(connect(plain, browser, before)).startsWith("ERROR");
		}
	}

	private static String tokenOf(Answer page) {
		return page.html().expectFirst("meta[name=_csrf]").attr("content");
	}

	@Test
	void sessionNeedsNoTokenAndGetsNoHttpSession() {
		Answer answer = signedIn("ada@example.com").post("/orders");
		assertThat(answer.status()).isEqualTo(200);
		assertThat(answer.setCookies()).isEmpty();
	}

	@Test
	void cookieFromAnotherSiteDoesNotStandInForTheToken() {
		assertThat(signedIn("ada@example.com").request("POST", "/public/page")
			.from("https://evil.example")
			.send()
			.status()).isEqualTo(403);
	}

	@Test
	void stompConnectsWithTheTokenAndNotWithout() {
		Visitor browser = signedIn("ada@example.com");
		String token = browser.get("/form").html().select("meta[name=_csrf]").attr("content");

		assertThat(connect(this.app, browser, token)).startsWith("CONNECTED").contains("user-name:id-ada@example.com");
		assertThat(connect(this.app, browser, "wrong")).startsWith("ERROR");
	}

	private static String connect(TestApp app, Visitor browser, String token) {
		CompletableFuture<String> reply = new CompletableFuture<>();
		WebSocket socket = HttpClient.newHttpClient()
			.newWebSocketBuilder()
			.header("Cookie", browser.cookieHeader())
			.buildAsync(URI.create("ws://localhost:" + app.port() + "/stomp"), new WebSocket.Listener() {

				@Override
				public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
					reply.complete(text.toString());
					return null;
				}

			})
			.join();
		socket.sendText("CONNECT\naccept-version:1.2\nX-CSRF-TOKEN:" + token + "\n\n\0", true).join();
		String frame = reply.orTimeout(30, TimeUnit.SECONDS).join();
		socket.abort();
		return frame;
	}

	@Configuration(proxyBeanMethods = false)
	@EnableWebSocketMessageBroker
	@EnableWebSocketSecurity
	static class Messaging implements WebSocketMessageBrokerConfigurer {

		@Override
		public void registerStompEndpoints(StompEndpointRegistry registry) {
			registry.addEndpoint("/stomp");
		}

	}

	@Controller
	static class Forms {

		@GetMapping("/spa/page")
		@ResponseBody
		String spaPage() {
			return "page";
		}

		@GetMapping("/public/plain-form")
		String plainForm() {
			return "csrf-form :: form";
		}

		@RequestMapping({ "/form", "/public/form", "/admin/form" })
		String form() {
			return "csrf-form";
		}

	}

	static class Chain {

		@Bean
		@Order(0)
		SecurityFilterChain admin(HttpSecurity http) {
			return http.securityMatcher("/admin/**").build();
		}

		@Bean
		@Order(1)
		SecurityFilterChain spa(HttpSecurity http) {
			return http.securityMatcher("/spa/**")
				.with(AuthConfigurer.sessions())
				.csrf(CsrfConfigurer::spa)
				.sessionManagement((sessions) -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
				.build();
		}

		@Bean
		SecurityFilterChain application(HttpSecurity http) {
			return http.with(AuthConfigurer.sessions())
				.authorizeHttpRequests(
						(requests) -> requests.requestMatchers("/public/**").permitAll().anyRequest().authenticated())
				.build();
		}

	}

}
