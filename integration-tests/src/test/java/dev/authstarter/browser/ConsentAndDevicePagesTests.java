package dev.authstarter.browser;

import java.nio.file.Path;
import java.util.List;
import java.util.UUID;

import com.microsoft.playwright.Page;
import dev.authstarter.browser.ImpatientVisitor.Habit;
import dev.authstarter.interop.IssuerApp;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Switching accounts at the consent page, and connecting two devices at once, on a small
 * phone.
 */
class ConsentAndDevicePagesTests {

	private static TestApp app;

	@BeforeAll
	static void start() {
		app = IssuerApp.app()
			.properties("auth.public-paths=/back", "auth.resources.notes.path=/mcp",
					"auth.resources.notes.scopes=notes:read", "auth.issuer.clients.partner.consent=true",
					"auth.issuer.clients.partner.name=The Partner",
					"auth.issuer.clients.partner.redirect-uris=http://localhost/back",
					"auth.issuer.clients.tv.grants=device_code,refresh_token", "auth.issuer.clients.tv.consent=true",
					"auth.issuer.clients.tv.name=Living room")
			.start();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	private static String signIn(Page page, String name) {
		String email = name + UUID.randomUUID().toString().substring(0, 8) + "@example.com";
		page.fill("#address", email);
		page.press("#address", "Enter");
		page.waitForSelector("#code").fill(app.bean(IssuerApp.class).lastCode());
		page.press("#code", "Enter");
		page.waitForSelector("#devices, #account");
		return email;
	}

	private static void look(Page page, String name) {
		page.setViewportSize(320, 640);
		assertThat(Accessibility.violations(page)).as(name).isEmpty();
		assertThat(page.evaluate("document.documentElement.scrollWidth")).as(name).isEqualTo(320);
		page.screenshot(new Page.ScreenshotOptions().setFullPage(true)
			.setPath(Path.of("target/screenshots", name + "-320.png")));
	}

	@ParameterizedTest
	@EnumSource
	void anotherAccountAnswersTheApp(Habit habit) {
		try (ImpatientVisitor visitor = new ImpatientVisitor(habit, app.url(""))) {
			visitor.page.navigate(app.url("/auth/account"));
			String ada = signIn(visitor.page, "ada");
			visitor.page.navigate(app.url(
					"/auth/authorize?response_type=code&code_challenge_method=S256&client_id=partner&scope=openid+profile+email&code_challenge=%s&redirect_uri=%s"
						.formatted("c".repeat(43), app.url("/back"))));
			assertThat(visitor.text()).contains(ada, "365 days");
			look(visitor.page, "consent");
			String bob = signIn(visitor.press("[value=switch]").page, "bob");
			assertThat(visitor.text()).contains(bob).doesNotContain(ada);
			assertThat(visitor.pressTwice(visitor.page.locator("[value=allow]")).page.url()).contains("/back?code=");
			assertThat(app.bean(Sessions.class).list(bob)).hasSize(1);
		}
	}

	@Test
	void twoDevicesAreConnectedInTwoTabs() {
		try (ImpatientVisitor visitor = new ImpatientVisitor(Habit.BEFORE_THE_NEXT_PAGE)) {
			visitor.page.navigate(app.url("/auth/account"));
			signIn(visitor.page, "ada");
			visitor.open(app.url("/auth/device")).submit("user_code", "BCDF-GHJ");
			assertThat(visitor.page.inputValue("#user-code")).isEqualTo("BCDF-GHJ");
			look(visitor.page, "device-mistyped");
			List<Page> tabs = List.of(visitor.page, visitor.page.context().newPage());
			for (Page tab : tabs) {
				String code = app.visitor()
					.post("/auth/device_authorization", "client_id", "tv")
					.json()
					.get("user_code")
					.asString();
				tab.navigate(app.url("/auth/device"));
				tab.fill("#user-code", code);
				tab.press("#user-code", "Enter");
				assertThat(tab.innerText("#shown-code")).isEqualTo(code);
			}
			look(visitor.page, "device-confirm");
			for (Page tab : tabs) {
				tab.click("[value=allow]");
				assertThat(tab.innerText("[role=status], [role=alert]")).contains("You can close this page");
			}
			visitor.page.navigate(app.url("/auth/account"));
			look(visitor.page, "account-installations");
		}
	}

}
