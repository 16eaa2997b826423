package dev.authstarter.browser;

import java.nio.file.Path;
import java.util.regex.Pattern;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import dev.authstarter.interop.IssuerApp;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** The sign-out page and a native app's confirmation, on a phone's screen. */
class SignOutPagesTests {

	private static TestApp issuer;

	/** A deployed issuer's address, which the tests' Chromium resolves to loopback. */
	private static String base;

	private static String callback;

	@BeforeAll
	static void start() {
		int port = TestApp.freePort();
		base = "http://id.test:" + port;
		callback = "http://127.0.0.1:" + port + "/auth/session";
		issuer = IssuerApp.app()
			.properties("server.port=" + port, "auth.base-url=" + base, "auth.issuer.single-sign-on=true",
					"auth.secret=3q2+7wAAAAB0aGUgaHViJ3Mgb3duIHNlY3JldA==",
					"auth.issuer.clients.desktop.name=Hub for desktops",
					"auth.issuer.clients.desktop.redirect-uris=" + callback, "auth.issuer.clients.partner.consent=true",
					"auth.issuer.clients.partner.redirect-uris=" + callback)
			.start();
	}

	@AfterAll
	static void stop() {
		if (issuer != null) {
			issuer.close();
		}
	}

	private static String authorize(String client) {
		return base + "/auth/authorize?response_type=code&code_challenge_method=S256&code_challenge=" + "a".repeat(43)
				+ "&client_id=" + client + "&redirect_uri=" + callback;
	}

	private static Page phone(BrowserContext profile) {
		Page page = profile.newPage();
		page.setViewportSize(320, 640);
		return page;
	}

	private static Page signIn(Page page, String url, String email) {
		page.navigate(url);
		page.fill("input[name=email]", email);
		page.click("button.button");
		page.locator("input[name=code]").waitFor();
		page.fill("input[name=code]", issuer.bean(IssuerApp.class).lastCode());
		page.click("button.button");
		return page;
	}

	@Test
	void signOutInAnotherTabInvalidatesTheConsentPage() {
		try (BrowserContext profile = Chromium.newProfile(Chromium.options())) {
			Page consent = signIn(phone(profile), authorize("partner"), "ada@example.com");
			consent.locator("[value=allow]").waitFor();
			Page tab = phone(profile);
			tab.navigate(base + "/auth/logout");
			inspect(tab, "logout-pending");
			tab.dblclick("button.button");
			tab.getByText("You can close this page").waitFor();
			consent.click("[value=allow]");
			consent.waitForURL(Pattern.compile(".*error=access_denied.*"));
			assertThat(issuer.bean(Sessions.class).list("ada@example.com")).isEmpty();
		}
	}

	@Test
	void nativeAppIsConfirmed() {
		try (BrowserContext profile = Chromium.newProfile(Chromium.options())) {
			Page page = signIn(phone(profile), base + "/auth?redirect_to=/auth/logout", "bob@example.com");
			page.getByText("every application").waitFor();
			inspect(page, "logout-everywhere");
			page.navigate(authorize("desktop"));
			inspect(page, "native-app");
			page.dblclick("[value=allow]");
			page.waitForURL((url) -> url.startsWith(callback + "?code="));
		}
	}

	private static void inspect(Page page, String name) {
		page.screenshot(new Page.ScreenshotOptions().setPath(Path.of("target", "screenshots", name + ".png")));
		assertThat(Accessibility.violations(page)).as(name).isEmpty();
		assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(320);
	}

}
