package com.example;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.Cookie;
import dev.authstarter.browser.Chromium;
import dev.authstarter.docs.Inbox;
import dev.authstarter.message.MessageSender;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.socket.TextMessage;
import org.springframework.web.socket.WebSocketSession;
import org.springframework.web.socket.config.annotation.EnableWebSocket;
import org.springframework.web.socket.config.annotation.WebSocketConfigurer;
import org.springframework.web.socket.config.annotation.WebSocketHandlerRegistry;
import org.springframework.web.socket.handler.TextWebSocketHandler;

import static org.assertj.core.api.Assertions.assertThat;

@Timeout(60)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class WebSocketGuideTests {

	private final Inbox inbox = new Inbox();

	private final TestApp app = TestApp.with(NewsController.class, Endpoints.class)
		.libraries("websocket", "mcp")
		.bean(MessageSender.class, this.inbox)
		.properties("auth.providers.code=", "spring.ai.mcp.server.protocol=streamable",
				"spring.ai.mcp.server.streamable-http.keep-alive-interval=100ms")
		.start();

	@AfterAll
	void stop() {
		this.app.close();
	}

	@Test
	void browserSeesTheCloseCodeAndStopsReconnecting() {
		Visitor ada = signIn("ada@example.com");
		try (BrowserContext profile = Chromium.newProfile()) {
			profile.addCookies(
					List.of(new Cookie("auth-token", ada.cookies().get("auth-token")).setUrl(this.app.url("/"))));
			Page page = profile.newPage();
			page.navigate(this.app.url("/page"));
			page.evaluate("""
					() => {
						window.seen = [];
						const socket = new WebSocket("/chat");
						socket.onmessage = (event) => seen.push(event.data);
						socket.onclose = (event) => seen.push(event.code + " " + event.wasClean);
						const news = new EventSource("/news");
						news.onmessage = (event) => seen.push(event.data);
						news.onerror = () => seen.push(news.readyState === EventSource.CLOSED ? "gave up" : "retries");
					}""");
			page.waitForFunction("seen.length === 2");

			this.app.bean(Sessions.class).revokeAll(ada.fetch("/auth/session").json().get("subject").asString());

			page.waitForFunction("seen.length === 5");
			assertThat(page.evaluate("seen.sort().join()")).isEqualTo("1008 true,Hello,Welcome,gave up,retries");
		}
	}

	@ParameterizedTest
	@CsvSource({ "/flux,text/event-stream", "/flux,application/x-ndjson" })
	void fluxCompletesAtSignOut(String path, String type) throws Exception {
		Visitor grace = signIn(type.replace('/', '.') + "@example.com");

		assertEndsAtSignOut(grace, request(grace, path).header("Accept", type));
	}

	@Test
	void mcpStreamCompletesAtSignOut() throws Exception {
		Visitor alan = signIn("alan@example.com");
		Answer initialized = alan.request("POST", "/mcp")
			.header("Accept", "application/json, text/event-stream")
			.body("application/json", """
					{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"protocolVersion":"2025-06-18",
					"capabilities":{},"clientInfo":{"name":"test","version":"1"}}}""")
			.send();

		assertEndsAtSignOut(alan, request(alan, "/mcp").header("Accept", "text/event-stream")
			.header("Mcp-Session-Id", initialized.header("Mcp-Session-Id")));
	}

	private Visitor signIn(String email) {
		return this.inbox.signIn(this.app.visitor().open("/auth/code/authorize"), email).visitor();
	}

	private HttpRequest.Builder request(Visitor visitor, String path) {
		return HttpRequest.newBuilder(URI.create(this.app.url(path))).header("Cookie", visitor.cookieHeader());
	}

	private static void assertEndsAtSignOut(Visitor visitor, HttpRequest.Builder request) throws Exception {
		HttpResponse<InputStream> response = HttpClient.newHttpClient()
			.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
		try (InputStream body = response.body()) {
			assertThat(response.statusCode()).isEqualTo(200);
			assertThat(body.read()).isPositive();

			visitor.post("/auth/logout");

			assertThat(CompletableFuture.supplyAsync(() -> drain(body))).succeedsWithin(Duration.ofSeconds(10));
		}
	}

	private static byte[] drain(InputStream body) {
		try {
			return body.readAllBytes();
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	@RestController
	@EnableWebSocket
	static class Endpoints extends TextWebSocketHandler implements WebSocketConfigurer {

		@GetMapping(path = "/page", produces = "text/html")
		String page() {
			return "<title>News</title>";
		}

		@GetMapping("/flux")
		Flux<Map<String, String>> flux() {
			return Flux.just(Map.of("text", "Hello")).concatWith(Flux.never());
		}

		@Override
		public void registerWebSocketHandlers(WebSocketHandlerRegistry registry) {
			registry.addHandler(this, "/chat");
		}

		@Override
		public void afterConnectionEstablished(WebSocketSession session) throws IOException {
			session.sendMessage(new TextMessage("Hello"));
		}

	}

}
