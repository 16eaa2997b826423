package dev.authstarter.browser;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.Principal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import com.sun.net.httpserver.HttpServer;
import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Links that are opened from outside the browser, and the code that confirms a provider's
 * address.
 */
class MailedLinkAndCodeTests {

	private static final TestClock CLOCK = new TestClock();

	private static final List<Message> SENT = new CopyOnWriteArrayList<>();

	private static final String LONG_ADDRESS = "ann.with.a.long.name@department.corp.example";

	private static HttpServer provider;

	private static TestApp app;

	private static volatile String account;

	@BeforeAll
	static void start() throws IOException {
		provider = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
		serve("/authorize", (query) -> "<a id='allow' href='%s?code=%s&state=%s'>Allow</a>"
			.formatted(query.get("redirect_uri"), UUID.randomUUID(), query.get("state")));
		serve("/token", (query) -> "{\"access_token\":\"a\"}");
		serve("/me", (query) -> "{\"id\":\"%s\",\"email\":\"%s\"}".formatted(account, LONG_ADDRESS));
		provider.start();
		String site = "http://127.0.0.1:" + provider.getAddress().getPort();
		app = TestApp.with(Home.class)
			.clock(CLOCK)
			.bean(MessageSender.class, SENT::add)
			.bean(SignInHandler.class,
					(signIn) -> SignInResult.session(new Member(signIn.identity().email().orElseThrow())))
			.bean(SessionTypes.class, SessionTypes.of(Member.class))
			.properties("auth.providers.link.type=link", "auth.providers.forum.type=oauth2",
					"auth.providers.forum.client-id=id", "auth.providers.forum.client-secret=secret",
					"auth.providers.forum.confirm-email=true",
					"auth.providers.forum.authorization-uri=" + site + "/authorize",
					"auth.providers.forum.token-uri=" + site + "/token",
					"auth.providers.forum.user-info-uri=" + site + "/me")
			.start();
	}

	private static void serve(String path, Function<Map<String, String>, String> answer) {
		provider.createContext(path, (exchange) -> {
			String body = answer.apply(Answer.query(exchange.getRequestURI().toString()));
			exchange.getResponseHeaders().set("Content-Type", body.startsWith("{") ? "application/json" : "text/html");
			exchange.sendResponseHeaders(200, 0);
			exchange.getResponseBody().write(body.getBytes(StandardCharsets.UTF_8));
			exchange.close();
		});
	}

	@AfterAll
	static void stop() {
		app.close();
		provider.stop(0);
	}

	@BeforeEach
	void nextDay() {
		CLOCK.advance(Duration.ofDays(1));
		SENT.clear();
		account = UUID.randomUUID().toString();
	}

	private static String lastSecret() {
		return SENT.get(SENT.size() - 1).secret();
	}

	private static void inspect(Page page, String name) {
		page.screenshot(
				new Page.ScreenshotOptions().setPath(Path.of("target/screenshots", name + ".png")).setFullPage(true));
		assertThat(Accessibility.violations(page)).as(name).isEmpty();
		assertThat(page.evaluate("document.documentElement.scrollWidth")).as(name).isEqualTo(320);
	}

	@ParameterizedTest
	@EnumSource(ImpatientVisitor.Habit.class)
	void linkFromAMailShowsTheAddressAndOnlyOneFromOurPageSends(ImpatientVisitor.Habit habit) {
		try (ImpatientVisitor ada = new ImpatientVisitor(habit, app.url(""))) {
			ada.page.navigate(app.url("/auth/link/authorize?email=mallory@example.com"));
			assertThat(SENT).isEmpty();
			assertThat(ada.page.inputValue("input[name=email]")).isEqualTo("mallory@example.com");
			for (String site : List.of("http://mailbox.test", app.url(""))) {
				assertThat(SENT).isEmpty();
				ada.page.navigate(site + DelayingProxy.BLANK_PAGE);
				ada.page.setContent(
						"<a rel='%s' href='%s'>Sign in</a>".formatted(site.contains("mailbox") ? "noreferrer" : "",
								app.url("/auth/link/authorize?email=ada@example.com")));
				ada.page.click("a");
				ada.page.waitForSelector("h1");
			}
			assertThat(SENT).extracting(Message::to).containsExactly("ada@example.com");
		}
	}

	@ParameterizedTest
	@EnumSource(ImpatientVisitor.Habit.class)
	void providersAddressIsConfirmedWithOneCode(ImpatientVisitor.Habit habit) {
		try (ImpatientVisitor ann = new ImpatientVisitor(habit, app.url(""))) {
			ann.page.navigate(app.url("/auth/forum/authorize"));
			ann.press("#allow");
			assertThat(SENT).hasSize(1);
			ann.page.fill("input[name=code]", lastSecret());
			ann.pressTwice(ann.page.locator("button.button"));
			assertThat(ann.page.textContent("#user")).isEqualTo(LONG_ADDRESS);
		}
	}

	@Test
	void pagesFitAPhone() {
		try (BrowserContext profile = Chromium.newProfile(Chromium.options().setViewportSize(320, 640))) {
			Page page = profile.newPage();
			page.navigate(app.url("/auth/forum/authorize"));
			page.click("#allow");
			page.click("button.text-button");
			page.waitForSelector("[role=status]");
			inspect(page, "confirm-email");
			page.fill("input[name=code]", lastSecret());
			page.click("button.button");
			page.click("#add");
			page.waitForSelector("input[name=email]");
			inspect(page, "link-add-method");
			page.fill("input[name=email]", "work@example.com");
			page.click("button.button");
			page.click("button.text-button");
			page.waitForSelector("[role=status]");
			inspect(page, "link-sent-add-method");
			profile.clearCookies();
			page.navigate(lastSecret());
			inspect(page, "link-wrong-browser");
			assertThat(page.getAttribute("[data-error]", "data-error")).isEqualTo("wrong_browser");
		}
	}

	@SessionType("member")
	record Member(@SessionSubject String email) {
	}

	@RestController
	static class Home {

		@GetMapping(path = "/", produces = "text/html")
		String home(Principal user) {
			return "<p id='user'>" + user.getName()
					+ "</p><form method='post' action='/auth/link/authorize'><button id='add'>Add</button></form>";
		}

	}

}
