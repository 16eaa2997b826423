package dev.authstarter.sample;

import java.nio.file.Path;
import java.util.List;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.ColorScheme;
import dev.authstarter.account.Accounts;
import dev.authstarter.browser.Accessibility;
import dev.authstarter.browser.Chromium;
import dev.authstarter.browser.ImpatientVisitor;
import dev.authstarter.browser.VirtualAuthenticator;
import dev.authstarter.sample.session.ApiKey;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** The account page's actions and the support console, on the README's sample. */
class AccountLifecycleTests {

	private static final TestClock CLOCK = new TestClock();

	private static final String PASSWORD = HttpUser.PASSWORD;

	private static RunningSample sample;

	private static HttpUser admin;

	@BeforeAll
	static void start() {
		sample = RunningSample.demo(CLOCK);
		admin = registered("admin@example.com");
		SoftPasskey passkey = new AccountScript(admin.visitor(), CLOCK).addPasskey();
		admin = stranger();
		AccountScript.present(admin.visitor(), AccountScript.PASSKEY, passkey);
	}

	@AfterAll
	static void stop() {
		sample.close();
	}

	@Test
	void newAddressOpensTheSameAccountByPasswordAndPasskey() {
		HttpUser before = registered("mia@example.com");
		String id = before.accountId();
		try (ImpatientVisitor mia = impatient(before)) {
			VirtualAuthenticator.addTo(mia.page);
			mia.page.navigate(sample.url() + AccountScript.PAGE);
			mia.page.click("#passkeys button:has-text('passkey')");
			mia.page.waitForSelector("#passkeys li");

			mia.press("a[href*=email-begin], form:has([value=email-begin]) button").submit("email", "mia@new.example");
			List<String> codes = before.codes("mia@new.example");
			assertThat(codes).hasSize(1);
			assertThat(mia.submit("code", codes.get(0)).text()).contains("mia@new.example");
			assertThat(dashboard(mia.page)).contains(id, "email=mia@new.example");

			mia.page.context().clearCookies();
			mia.page.navigate(sample.url() + "/auth/passkey/authorize");
			mia.page.waitForSelector("h1");
			if (!mia.page.url().endsWith("/dashboard")) {
				mia.page.click("button.button");
			}
			mia.page.waitForURL("**/dashboard");
			assertThat(mia.text()).contains(id, "email=mia@new.example");
		}
		try (ImpatientVisitor mia = impatient(stranger())) {
			mia.open(sample.url() + "/auth/password/authorize")
				.submit("email", "mia@new.example", "password", PASSWORD);
			assertThat(mia.text()).contains(id, "email=mia@new.example");
		}
		assertThat(stranger().signInByPassword("mia@example.com", PASSWORD).error()).isEqualTo("invalid_password");
		assertThat(stranger().signInByCode("mia@example.com").body()).as("a new account").contains("Your name");
	}

	@Test
	void staffImpersonateWithoutChangingAnythingAndBothHistoriesShowIt() {
		HttpUser noah = HttpUser.newcomer(sample.url(), "noah@example.com");
		try (ImpatientVisitor staff = impatient(admin)) {
			staff.page.navigate(sample.url() + "/dashboard");
			staff.press("nav a:has-text('Console')").page.fill("#q", "NOA");
			staff.press("button:has-text('Search')").press("#results a").press("#impersonate");
			staff.submit("reason", "Ticket 4711");
			assertThat(dashboard(staff.page)).contains("viewing the application as noah", "Hello, noah");
			assertThat(Accessibility.violations(staff.page)).isEmpty();

			staff.page.navigate(sample.url() + "/settings");
			staff.page.fill("[name=label]", "Mine now");
			staff.pressTwice(staff.page.locator("#keys button"));
			assertThat(staff.page.getAttribute("[data-error]", "data-error")).isEqualTo("impersonation_read_only");
			assertThat(sample.bean(Sessions.class).list(noah.accountId()))
				.noneMatch((session) -> session.properties(ApiKey.class).isPresent());

			staff.page.navigate(sample.url() + "/dashboard");
			staff.press("#impersonation button");
			assertThat(staff.page.url()).contains("/auth/console/account");
			staff.page.navigate(sample.url() + "/auth/console/activity");
			assertThat(staff.page.locator("#history [data-type^=impersonation]").count()).isEqualTo(2);
			assertThat(staff.text()).contains("Ticket 4711");
			assertThat(dashboard(staff.page)).contains("Hello, admin").doesNotContain("viewing the application");
		}
		assertThat(new AccountScript(noah.visitor(), CLOCK).read().get("history").valueStream())
			.map((event) -> event.get("type").asString())
			.startsWith("impersonation_ended", "impersonation_started");
	}

	@ParameterizedTest
	@CsvSource({ "360, DARK", "1100, LIGHT" })
	void consoleWorksByKeyboardAloneAndPassesAxe(int width, ColorScheme scheme) {
		HttpUser user = registered("a.long.address.of.a.customer." + width + "@example.com");
		new AccountScript(user.visitor(), CLOCK).addPasskey();
		user.createKey("Backup");
		try (BrowserContext profile = Chromium
			.newProfile(Chromium.options().setViewportSize(width, 760).setColorScheme(scheme))) {
			Page page = profile.newPage();
			Person.copyCookies(admin, page, sample.url());
			page.navigate(sample.url() + "/auth/console");
			type(page, "#q", "customer." + width);
			inspect(page, "console-search-" + width);
			activate(page, "#results a");
			activate(page, "#block");
			inspect(page, "console-confirm-" + width);
			type(page, "#reason", "Ticket 4711");
			assertThat(page.innerText("#status")).contains("Blocked", "Ticket 4711");
			inspect(page, "console-account-" + width);
			activate(page, "a[href$=activity]");
			inspect(page, "console-activity-" + width);
			page.navigate(sample.url() + "/auth/console/account?subject=nobody");
			inspect(page, "console-error-" + width);
		}
		assertThat(user.isSignedIn()).isFalse();
	}

	@Test
	void accountPagesPassAxeAndTheImpatientVisitorChangesThePasswordAndDeletesOnce() {
		HttpUser user = registered("pia@example.com");
		try (ImpatientVisitor pia = impatient(user)) {
			pia.page.setViewportSize(360, 760);
			for (String action : List.of("email-begin", "export", "delete")) {
				pia.page.navigate(sample.url() + AccountScript.PAGE + "?action=" + action);
				inspect(pia.page, action);
			}
			pia.page.navigate(sample.url() + "/.well-known/change-password");
			inspect(pia.page, "password-change");
			assertThat(pia.submit("current", PASSWORD, "password", "battery staple", "repeat", "battery staple").text())
				.contains("Your password was changed");
			inspect(pia.page, "account");

			pia.page.navigate(sample.url() + AccountScript.PAGE + "?action=delete");
			pia.page.check("[name=confirm]");
			assertThat(pia.press("button.danger").page.locator("#deleted").count()).isOne();
		}
		assertThat(stranger().signInByPassword("pia@example.com", "battery staple").error())
			.isEqualTo("invalid_password");
	}

	private static void type(Page page, String field, String text) {
		tabTo(page, field);
		page.keyboard().type(text);
		pressEnter(page);
	}

	private static void activate(Page page, String link) {
		tabTo(page, link);
		pressEnter(page);
	}

	private static void tabTo(Page page, String selector) {
		for (int presses = 0; page.locator(selector + ":focus").count() == 0; presses++) {
			assertThat(presses).as("presses of Tab before %s", selector).isLessThan(30);
			page.keyboard().press("Tab");
		}
	}

	private static void pressEnter(Page page) {
		String before = page.url();
		page.keyboard().press("Enter");
		page.waitForURL((url) -> !url.equals(before));
	}

	private static void inspect(Page page, String name) {
		page.screenshot(new Page.ScreenshotOptions().setFullPage(true)
			.setPath(Path.of("target", "screenshots", "lifecycle", name + ".png")));
		assertThat(Accessibility.violations(page)).as(name).isEmpty();
	}

	@Test
	void exportAndDeleteCoverTheApplicationsTables() {
		HttpUser zoe = HttpUser.newcomer(sample.url(), "zoe@example.com");
		zoe.linkPassword("zoe@work.example");
		zoe.unlink("code", "zoe@example.com");
		String id = zoe.accountId();
		AccountScript account = new AccountScript(zoe.visitor(), CLOCK);

		JsonNode export = account.act("export").json();
		assertThat(export.at("/profile/name").asString()).isEqualTo("zoe");
		assertThat(export.at("/signInMethods/0/subject").asString()).isEqualTo("zoe@work.example");

		account.act("delete", "confirm", "true");
		assertThat(sample.accountIds()).doesNotContain(id);
		assertThat(stranger().signInByPassword("zoe@work.example", PASSWORD).error()).isEqualTo("invalid_password");
		assertThat(stranger().signInByCode("zoe@example.com").body()).as("no longer unlinked").contains("Your name");
	}

	@Test
	void signInThatIsUnderWayDoesNotRestoreADeletedAccount() {
		HttpUser ivo = registered("ivo@example.com");
		String id = ivo.accountId();
		AccountScript.Phone phone = new AccountScript(ivo.visitor(), CLOCK).addApp();
		Answer secondFactor = stranger().signInByPassword("ivo@example.com", PASSWORD);

		sample.bean(Accounts.class).delete(id);
		secondFactor.submit("code", phone.code()).follow();

		assertThat(sample.accountIds()).doesNotContain(id);
	}

	@Test
	void blockInTheConsoleEndsSessionsKeysAndSignIns() {
		HttpUser rex = HttpUser.newcomer(sample.url(), "rex@example.com");
		String key = rex.createKey("Backup");

		admin.visitor().post("/auth/console/account", "subject", rex.accountId(), "action", "block", "reason", "Spam");

		assertThat(rex.isSignedIn()).isFalse();
		assertThat(stranger().visitor().request("GET", "/api/me").bearer(key).send().status()).isEqualTo(401);
		assertThat(stranger().signInByCode("rex@example.com").error()).isEqualTo("account_blocked");
	}

	@Test
	void onboardingDoesNotOpenAnAccountThatWasBlockedMeanwhile() {
		HttpUser slow = stranger();
		slow.signInByCode("una@example.com");
		sample.bean(Accounts.class).block(registered("una@example.com").accountId(), "Spam");

		assertThat(slow.visitor().post("/welcome", "name", "Una").status()).isEqualTo(403);
		assertThat(slow.isSignedIn()).isFalse();
	}

	private static HttpUser stranger() {
		return new HttpUser(sample.url());
	}

	private static HttpUser registered(String email) {
		HttpUser user = stranger();
		return user.createAccount(user.register(email));
	}

	private static ImpatientVisitor impatient(HttpUser user) {
		ImpatientVisitor visitor = new ImpatientVisitor(ImpatientVisitor.Habit.BEFORE_THE_NEXT_PAGE);
		Person.copyCookies(user, visitor.page, sample.url());
		return visitor;
	}

	private static String dashboard(Page page) {
		page.navigate(sample.url() + "/dashboard");
		return page.innerText("body");
	}

}
