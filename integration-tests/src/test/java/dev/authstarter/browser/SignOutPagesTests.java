package dev.authstarter.browser;

import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;

import com.microsoft.playwright.Page;
import dev.authstarter.browser.ImpatientVisitor.Habit;
import dev.authstarter.interop.Hub;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import static org.assertj.core.api.Assertions.assertThat;

/** The sign-out page and a native app's confirmation, on a phone's screen. */
class SignOutPagesTests {

	private static TestApp issuer;

	/** To the issuer this is no loopback name, though Chromium resolves it to one. */
	private static String base;

	private static String callback;

	@BeforeAll
	static void start() {
		int port = TestApp.freePort();
		base = "http://id.localhost:" + port;
		callback = "http://127.0.0.1:" + port + "/auth/session";
		issuer = Hub.app()
			.properties("server.port=" + port, "auth.base-url=" + base, "auth.issuer.single-sign-on=true",
					"auth.secret=3q2+7wAAAAB0aGUgaHViJ3Mgb3duIHNlY3JldA==",
					"auth.issuer.clients.desktop.name=Hub for desktops",
					"auth.issuer.clients.desktop.redirect-uris=" + callback, "auth.issuer.clients.partner.consent=true",
					"auth.issuer.clients.partner.redirect-uris=" + callback)
			.start();
	}

	@AfterAll
	static void stop() {
		issuer.close();
	}

	private static String authorize(String client) {
		return base + "/auth/authorize?response_type=code&code_challenge_method=S256&code_challenge=" + "a".repeat(43)
				+ "&client_id=" + client + "&redirect_uri=" + callback;
	}

	private static void signIn(ImpatientVisitor visitor, String url, String email) {
		visitor.page.setViewportSize(320, 640);
		visitor.open(url).submit("email", email).submit("code", issuer.bean(Hub.class).lastCode());
	}

	@Test
	void signOutInAnotherTabVoidsTheConsentPage() {
		try (ImpatientVisitor visitor = new ImpatientVisitor(Habit.BEFORE_THE_ANSWER)) {
			signIn(visitor, authorize("partner"), "ada@example.com");
			Page tab = visitor.page.context().newPage();
			tab.setViewportSize(320, 640);
			tab.navigate(base + "/auth/logout");
			inspect(tab, "logout-pending");
			tab.click("button.button");
			tab.getByText("You can close this page").waitFor();
			visitor.page.click("[value=allow]");
			visitor.page.waitForURL(Pattern.compile(".*error=access_denied.*"));
			assertThat(issuer.bean(Sessions.class).list("ada@example.com")).isEmpty();
		}
	}

	@ParameterizedTest
	@EnumSource(names = { "BEFORE_THE_ANSWER", "BEFORE_THE_NEXT_PAGE" })
	void nativeAppIsConfirmed(Habit habit) {
		try (ImpatientVisitor visitor = new ImpatientVisitor(habit)) {
			signIn(visitor, base + "/auth?redirect_to=/auth/logout", habit.name().toLowerCase(Locale.ROOT) + "@example.com");
			assertThat(visitor.text()).contains("every application");
			inspect(visitor.page, "logout-everywhere");
			inspect(visitor.open(authorize("desktop")).page, "native-app");
			visitor.pressTwice(visitor.page.locator("[value=allow]"));
			assertThat(visitor.page.url()).startsWith(callback + "?code=");
		}
	}

	private static void inspect(Page page, String name) {
		page.screenshot(new Page.ScreenshotOptions().setPath(Path.of("target", "screenshots", name + ".png")));
		assertThat(Accessibility.violations(page)).as(name).isEmpty();
		assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(320);
	}

}
