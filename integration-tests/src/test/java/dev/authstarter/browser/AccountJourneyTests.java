package dev.authstarter.browser;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;

import com.microsoft.playwright.Page;
import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** Re-authentication and the account page in Chromium, on a narrow phone in Tokyo. */
class AccountJourneyTests {

	private static final List<Message> SENT = new CopyOnWriteArrayList<>();

	private static final String SMALL_TARGETS = """
			() => Array.from(document.querySelectorAll('button, summary, .links a, .aside a'))
			  .filter((target) => target.offsetHeight > 0 && Math.min(target.offsetWidth, target.offsetHeight) < 44)
			  .map((target) => target.textContent)""";

	private static TestApp app;

	private final String email = "ada" + UUID.randomUUID().toString().substring(0, 4) + "@example.com";

	private Page page;

	@BeforeAll
	static void start() {
		app = TestApp.with(FactorJourneyTests.Orders.class)
			.bean(MessageSender.class, SENT::add)
			.properties("auth.providers.code=", "auth.providers.password=", "auth.second-factor.mode=optional",
					"auth.ui.theme.title=Acme")
			.start();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@BeforeEach
	void openBrowser() {
		this.page = Chromium
			.newProfile(Chromium.options()
				.setViewportSize(320, 640)
				.setTimezoneId("Asia/Tokyo")
				.setPermissions(List.of("clipboard-read", "clipboard-write")))
			.newPage();
		this.page.setDefaultTimeout(5000);
	}

	@AfterEach
	void closeBrowser() {
		this.page.context().close();
	}

	private static String lastCode() {
		return SENT.get(SENT.size() - 1).secret();
	}

	private void signIn(String path) {
		this.page.navigate(app.url(path));
		this.page.click("[data-provider=code]");
		this.page.fill("#address", this.email);
		this.page.click("button.button");
		enter(null);
	}

	/** With null, the code of the last message. */
	private void enter(String code) {
		this.page.waitForSelector("#code").fill((code != null) ? code : lastCode());
		String before = this.page.url();
		this.page.click("button.button");
		this.page.waitForURL((url) -> !url.equals(before));
	}

	private AuthenticatorApp scan() {
		return new AuthenticatorApp(this.page.getAttribute("a.secret", "href"), app.clock());
	}

	private List<String> codes() {
		return this.page.locator(".codes code").allInnerTexts();
	}

	private void inspect(String name, String text) {
		this.page.waitForSelector("text=" + text);
		this.page.screenshot(new Page.ScreenshotOptions().setFullPage(true)
			.setPath(Path.of("target", "screenshots", "account", name + ".png")));
		assertThat(Accessibility.violations(this.page)).as(name).isEmpty();
		assertThat((List<?>) this.page.evaluate(SMALL_TARGETS)).as(name).isEmpty();
		assertThat(this.page.evaluate("document.documentElement.scrollWidth")).as(name).isEqualTo(320);
	}

	@Test
	void slowPersonReauthenticatesAndConfirmsTheKeyThatTheyScanned() {
		signIn("/auth/account");
		this.page.click("text=Set up an authenticator app");
		AuthenticatorApp phone = scan();
		app.clock().advance(Duration.ofMinutes(11));
		enter(phone.code());
		inspect("reauthenticate", "Confirm that it is you");
		this.page.click("[data-provider=code]");
		inspect("reauthenticate-code", "Send code");
		this.page.click("button.button");
		enter(null);
		inspect("set-up", "revokes any API keys");
		enter(phone.code());
		assertThat(codes()).hasSize(10);
		this.page.click("text=Continue");
		this.page.click("text=Turn off");
		inspect("confirm", "Are you sure?");
		this.page.click("button.button");
		inspect("turned-off", "was turned off");
	}

	@Test
	void impatientPersonReauthenticatesOnce() {
		try (ImpatientVisitor ada = new ImpatientVisitor(ImpatientVisitor.Habit.BEFORE_THE_NEXT_PAGE)) {
			ada.page.navigate(app.url("/auth/code/authorize?redirect_to=/auth/account"));
			ada.submit("email", this.email).submit("code", lastCode());
			app.clock().advance(Duration.ofMinutes(11));
			assertThat(ada.press("text=Set up an authenticator app").text()).contains("Confirm that it is you");
			assertThat(ada.press("#cancel").text()).contains("Your account", "Devices");
			ada.press("text=Set up an authenticator app").press("[data-provider=code]").submit();
			assertThat(ada.submit("code", lastCode()).text()).contains("Scan this");
		}
	}

	@Test
	void codesFitCanBeKeptAndAreGoneAfterBack() throws IOException {
		signIn("/auth/account");
		this.page.click("text=Set up an authenticator app");
		enter(scan().code());
		List<String> codes = codes();
		assertThat(this.page.evaluate("Array.from(document.querySelectorAll('.codes code'))"
				+ ".every((code) => code.getClientRects().length === 1 && code.offsetWidth <= code.parentElement.offsetWidth)"))
			.isEqualTo(true);
		inspect("codes", "Download");
		this.page.click("#copy");
		this.page.waitForSelector("text=Copied");
		assertThat(this.page.evaluate("navigator.clipboard.readText()")).isEqualTo(String.join("\n", codes));
		assertThat(Files.readAllLines(this.page.waitForDownload(() -> this.page.click("#download")).path()))
			.startsWith(app.url("/"))
			.containsSequence(codes);
		this.page.reload();
		assertThat(codes()).hasSize(10).isEqualTo(codes);
		this.page.click("text=Continue");
		inspect("account", "Recovery codes left: 10");
		this.page.goBack();
		this.page.waitForSelector("text=shown once");
		this.page.reload();
		assertThat(codes()).isEmpty();
	}

	@Test
	void timesAreInTheBrowsersZone() {
		app.visitor().post("/auth/code/authorize", "email", this.email).submit("code", lastCode());
		signIn("/auth/account");
		assertThat(this.page.innerText("#devices time"))
			.contains(DateTimeFormatter.ofPattern("MMM d, yyyy, h:mm", Locale.US)
				.format(app.clock().instant().atZone(ZoneId.of("Asia/Tokyo"))))
			.doesNotContain("UTC");
		this.page.click("text=Sign out all other devices");
		inspect("confirm-sign-out", "These will be signed out");
	}

	@Test
	void forgottenPasswordKeepsTheAddressThatWasTyped() {
		this.page.navigate(app.url("/auth/password/authorize"));
		this.page.fill("#address", "ada+shop@example.com");
		this.page.click("text=Forgot your password?");
		this.page.waitForSelector("text=Reset your password");
		assertThat(this.page.inputValue("#address")).isEqualTo("ada+shop@example.com");
	}

}
