package dev.authstarter.browser;

import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;

import com.example.extensions.Referrals;
import com.example.extensions.TermsStep;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import dev.authstarter.extensions.ExtensionsExample;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import static org.assertj.core.api.Assertions.assertThat;

/** The pages of {@code examples/extensions} in Chromium. */
class ExtensionsPagesTests {

	private static TestApp app;

	private static volatile String code;

	@BeforeAll
	static void start() {
		app = ExtensionsExample.app((message) -> code = message.secret()).start();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@ParameterizedTest
	@EnumSource
	void impatientUserEntersAReferralCodeAndAcceptsTheTermsOnce(ImpatientVisitor.Habit habit) {
		String email = UUID.randomUUID() + "@example.com";
		try (ImpatientVisitor visitor = new ImpatientVisitor(habit, app.url(""))) {
			visitor.open(app.url("/auth/code/authorize"));
			checkLayout(visitor.page, "referral");
			visitor.submit("email", email, "referral", "FRIEND");
			visitor.submit("code", code);
			checkLayout(visitor.page, "terms");
			assertThat(visitor.press("form button >> nth=0").text()).contains("Tick the box");
			visitor.page.check("#accept");
			assertThat(visitor.pressTwice(visitor.page.locator("form button >> nth=0")).text())
				.contains("Signed in as " + email);
			assertThat(app.bean(Sessions.class).list(email)).hasSize(1);
			assertThat(app.bean(Referrals.class).codeOf(email)).contains("FRIEND");
		}
	}

	@Test
	void slowUserCancelsThenOutwaitsTheStepAndStartsAgain() {
		app.bean(TermsStep.class).publishNewVersion();
		try (BrowserContext profile = Chromium.newProfile()) {
			Page page = profile.newPage();
			signInAsStaff(page);
			page.click("[value=cancel]");
			assertThat(page.waitForSelector("[data-error]").getAttribute("data-error")).isEqualTo("access_denied");
			signInAsStaff(page);
			app.clock().advance(Duration.ofMinutes(31));
			page.check("#accept");
			page.click("form button >> nth=0");
			assertThat(page.waitForSelector("[data-error]").getAttribute("data-error")).isEqualTo("flow_expired");
			assertThat(app.bean(Sessions.class).list("grace@example.com")).isEmpty();
			signInAsStaff(page);
			page.check("#accept");
			page.click("form button >> nth=0");
			page.waitForURL(app.url("/"));
			assertThat(page.innerText("body")).contains("Signed in as grace@example.com");
		}
	}

	private static void signInAsStaff(Page page) {
		page.navigate(app.url("/auth/staff/authorize"));
		checkLayout(page, "staff");
		page.fill("#username", "grace");
		page.fill("#pin", "482913");
		page.press("#pin", "Enter");
		page.waitForSelector("#accept");
	}

	private static void checkLayout(Page page, String name) {
		page.setViewportSize(320, 640);
		assertThat(Accessibility.violations(page)).as(name).isEmpty();
		assertThat(page.evaluate("document.documentElement.scrollWidth")).as(name).isEqualTo(320);
		page.screenshot(new Page.ScreenshotOptions().setPath(Path.of("target/screenshots", name + "-320.png")));
	}

}
