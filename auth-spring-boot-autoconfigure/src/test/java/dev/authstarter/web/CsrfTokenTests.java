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
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.socket.EnableWebSocketSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.socket.config.annotation.EnableWebSocketMessageBroker;
import org.springframework.web.socket.config.annotation.StompEndpointRegistry;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;

import static org.assertj.core.api.Assertions.assertThat;

/** An application's own chain with CSRF protection offers its token to a session too. */
class CsrfTokenTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app(Forms.class, Messaging.class);
	}

	@Test
	void templateGetsATokenThatTheChainAccepts() {
		Visitor browser = signedIn("ada@example.com");

		Answer page = browser.get("/form");

		assertThat(page.status()).isEqualTo(200);
		String token = page.html().select("meta[name=_csrf]").attr("content");
		browser.cookies().remove("auth-token");
		assertThat(browser.post("/public/page").status()).isEqualTo(403);
		assertThat(browser.post("/public/page", "_csrf", token).status()).isEqualTo(200);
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

		assertThat(connect(browser, token)).startsWith("CONNECTED").contains("user-name:id-ada@example.com");
		assertThat(connect(browser, "wrong")).startsWith("ERROR");
	}

	private String connect(Visitor browser, String token) {
		CompletableFuture<String> reply = new CompletableFuture<>();
		WebSocket socket = HttpClient.newHttpClient()
			.newWebSocketBuilder()
			.header("Cookie", browser.cookieHeader())
			.buildAsync(URI.create("ws://localhost:" + this.app.port() + "/stomp"), new WebSocket.Listener() {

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

		@GetMapping("/form")
		String form() {
			return "csrf-form";
		}

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return http.with(AuthConfigurer.sessions())
				.authorizeHttpRequests(
						(requests) -> requests.requestMatchers("/public/**").permitAll().anyRequest().authenticated())
				.build();
		}

	}

}
