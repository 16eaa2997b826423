package dev.authstarter.interop;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

import com.example.notes.NotesApp;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.WaitForSelectorState;
import com.microsoft.playwright.options.WaitUntilState;
import com.sun.net.httpserver.HttpServer;
import dev.authstarter.browser.Chromium;
import dev.authstarter.message.MessageSender;
import dev.authstarter.support.DocumentServer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The official MCP client, Chromium, and the MCP project's conformance scenarios, against
 * {@code examples/mcp}.
 */
class McpExampleTests {

	private static final String RESOURCES = "file:../examples/mcp/src/main/resources/";

	private static final String CALLBACK = "http://localhost:%d/callback".formatted(TestApp.freePort());

	private static volatile String lastCode;

	private static NodePeer agent;

	private static DocumentServer documents;

	private static TestApp example;

	@BeforeAll
	static void start() throws Exception {
		agent = new NodePeer("mcp-client.js");
		documents = new DocumentServer();
		example = TestApp.with(NotesApp.class)
			.libraries("mcp")
			.bean(MessageSender.class, (message) -> lastCode = message.secret())
			.properties("spring.config.location=" + RESOURCES + "application.yml")
			.start();
	}

	@AfterAll
	static void stop() {
		Optional.ofNullable(agent).ifPresent(NodePeer::close);
		Optional.ofNullable(documents).ifPresent(DocumentServer::close);
		Optional.ofNullable(example).ifPresent(TestApp::close);
	}

	private static void signIn(Page page, String url, String email) {
		page.navigate(url);
		page.fill("#address", email);
		page.press("#address", "Enter");
		page.waitForSelector("#code").fill(lastCode);
		page.click("button.button");
	}

	private static void allow(Page page, String... scopes) throws Exception {
		page.waitForSelector("#client");
		assertThat(page.locator("[data-scope]").allInnerTexts()).containsExactly(scopes);
		agent.call("finishSignIn", page.waitForRequest(CALLBACK + "**", () -> page.click("button[value=allow]")).url());
		page.waitForURL((url) -> !url.contains("/auth/consent"),
				new Page.WaitForURLOptions().setWaitUntil(WaitUntilState.COMMIT));
	}

	private static JsonNode listNotes() throws Exception {
		return agent.call("callTool", "list_notes", Map.of());
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void agentWithOnlyTheUrlCallsAToolStepsUpRefreshesAndIsCutOff(boolean byDocument) throws Exception {
		String email = UUID.randomUUID() + "@example.com";
		String document = documents.publish("/agent.json", 200,
				"{'client_id':'SELF','client_name':'Test agent','redirect_uris':['http://localhost/callback']}");
		agent.call("use", example.url("/mcp"), CALLBACK, byDocument ? document : "");
		try (BrowserContext profile = Chromium.newProfile()) {
			Page page = profile.newPage();
			HttpServer callback = listen();
			try {
				signIn(page, listNotes().required("signInUrl").asString(), email);
				allow(page, "notes:read");
				assertThat(listNotes().required("text").asString()).isEqualTo("Notes of " + email + ": []");
				assertThat(agent.call("credentials").get("client_id").asString().equals(document))
					.isEqualTo(byDocument);

				signIn(page, example.url("/auth/account"), email);
				page.waitForSelector("#apps");
				page.navigate(agent.call("callTool", "add_note", Map.of("text", "Too early"))
					.required("signInUrl")
					.asString());
				allow(page, "notes:read", "notes:write");
			}
			finally {
				callback.stop(0);
			}
			assertThat(agent.call("callTool", "add_note", Map.of("text", "Buy milk")).required("text").asString())
				.isEqualTo("Added");

			JsonNode before = agent.call("credentials").get("refresh_token");
			example.clock().advance(Duration.ofHours(2));
			assertThat(listNotes().required("text").asString()).endsWith("[Buy milk]");
			assertThat(agent.call("credentials").get("refresh_token")).isNotEqualTo(before);

			page.navigate(example.url("/auth/account"));
			assertThat(page.innerText("#apps")).contains("Test agent");
			page.click("#apps button");
			page.click("[data-provider=code]");
			page.press("#address", "Enter");
			page.waitForSelector("#code").fill(lastCode);
			page.click("button.button");
			page.click("button.button:has-text('Remove')");
			page.waitForSelector("#cancel", new Page.WaitForSelectorOptions().setState(WaitForSelectorState.DETACHED));
			assertThat(listNotes().has("signInUrl")).isTrue();
		}
	}

	private static HttpServer listen() throws IOException {
		HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", URI.create(CALLBACK).getPort()), 0);
		server.createContext("/", (exchange) -> {
			exchange.sendResponseHeaders(200, -1);
			exchange.close();
		});
		server.start();
		return server;
	}

	@Test
	void passesTheConformanceScenariosForAuthorizationServers() throws Exception {
		String id = documents.publish("/conformance.json", 200,
				"{'client_id':'SELF','client_name':'Conformance','redirect_uris':['http://127.0.0.1/callback']}");
		String url = agent
			.call("beginConformance", "--url", example.url("/auth"), "--client-id", id, "--resource",
					example.url("/mcp"), "--port", "" + TestApp.freePort())
			.asString();
		example.visitor()
			.open(url)
			.submit("email", "ada@example.com")
			.submit("code", lastCode)
			.follow()
			.submit("action", "allow")
			.follow();
		JsonNode result = agent.call("endConformance");
		assertThat(result.get("output").asString())
			.contains("authorization-server-metadata-endpoint", "authorization-code-grant")
			.containsPattern("Total: [1-9]\\d* passed, 0 failed");
		assertThat(result.get("status").asInt()).isZero();
	}

}
