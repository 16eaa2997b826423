package dev.authstarter.web;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.SessionContext;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;
import org.springframework.web.socket.TextMessage;
import org.springframework.web.socket.WebSocketSession;
import org.springframework.web.socket.config.annotation.EnableWebSocket;
import org.springframework.web.socket.config.annotation.WebSocketConfigurer;
import org.springframework.web.socket.config.annotation.WebSocketHandlerRegistry;
import org.springframework.web.socket.handler.TextWebSocketHandler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class AsyncTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app(Streams.class);
	}

	@ParameterizedTest
	@ValueSource(strings = { "/events", "/stream", "/future", "/callable" })
	void sessionHoldsAcrossTheAsyncDispatch(String path) {
		Visitor browser = signedIn("ada@example.com");
		advance(Duration.ofHours(1));
		Answer answer = browser.request("GET", path).header("Accept", "*/*").send();
		assertThat(answer.status()).isEqualTo(200);
		assertThat(answer.body()).contains("ada@example.com");
		assertThat(answer.setCookies()).hasSize(1);
		assertThat(this.ada.fetch(path).status()).isEqualTo(401);
	}

	@Test
	void webSocketHasThePrincipalFromThisOriginAndIsRefusedFromAnother() throws Exception {
		String cookies = signedIn("ada@example.com").cookieHeader();
		assertThat(greeting(cookies, this.app.url("")).get(30, TimeUnit.SECONDS)).isEqualTo("id-ada@example.com");
		assertThatThrownBy(() -> greeting(cookies, "https://other.example")).cause()
			.isInstanceOfSatisfying(WebSocketHandshakeException.class,
					(ex) -> assertThat(ex.getResponse().statusCode()).isEqualTo(403));
	}

	private CompletableFuture<String> greeting(String cookies, String origin) {
		CompletableFuture<String> greeting = new CompletableFuture<>();
		HttpClient.newHttpClient()
			.newWebSocketBuilder()
			.header("Cookie", cookies)
			.header("Origin", origin)
			.buildAsync(URI.create("ws://localhost:" + this.app.port() + "/socket"), new WebSocket.Listener() {

				@Override
				public CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
					greeting.complete(text.toString());
					socket.abort();
					return null;
				}

			})
			.join();
		return greeting;
	}

	@RestController
	@EnableWebSocket
	static class Streams implements WebSocketConfigurer {

		@Autowired
		SessionContext context;

		@GetMapping("/events")
		SseEmitter events(@AuthSession User user) throws IOException {
			SseEmitter emitter = new SseEmitter();
			emitter.send(user.email());
			CompletableFuture.runAsync(emitter::complete);
			return emitter;
		}

		@GetMapping("/stream")
		StreamingResponseBody stream() {
			return (body) -> body.write(this.context.require(User.class).email().getBytes(StandardCharsets.UTF_8));
		}

		@GetMapping("/future")
		CompletableFuture<String> future(@AuthSession User user) {
			return CompletableFuture.supplyAsync(user::email);
		}

		@GetMapping("/callable")
		Callable<String> callable() {
			return () -> this.context.require(User.class).email();
		}

		@Override
		public void registerWebSocketHandlers(WebSocketHandlerRegistry registry) {
			// Spring's own origin check is off, so that ours is the one tested.
			registry.addHandler(new TextWebSocketHandler() {

				@Override
				public void afterConnectionEstablished(WebSocketSession session) throws IOException {
					session.sendMessage(new TextMessage(session.getPrincipal().getName()));
				}

			}, "/socket").setAllowedOrigins("*");
		}

	}

}
