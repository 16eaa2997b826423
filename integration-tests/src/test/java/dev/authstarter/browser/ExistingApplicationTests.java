package dev.authstarter.browser;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.ColorScheme;
import dev.authstarter.examples.ExistingApplicationExample;
import dev.authstarter.provider.springsecurity.SpringSecurityUsers;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import org.springframework.messaging.simp.user.SimpUserRegistry;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * {@code examples/existing-application} in Chromium, with its virtual authenticator and
 * the example's own H2 tables.
 */
class ExistingApplicationTests {

	private static final String PASSWORD = ExistingApplicationExample.PASSWORD;

	/** The virtual authenticator would answer the autofill before anything is typed. */
	private static final String NO_AUTOFILL = "if (window.PublicKeyCredential) PublicKeyCredential.isConditionalMediationAvailable = async () => false;";

	private static TestApp app;

	private final List<BrowserContext> profiles = new ArrayList<>();

	private final String name = ExistingApplicationExample.addUser(app);

	@BeforeAll
	static void start() {
		app = ExistingApplicationExample.app().start();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@AfterEach
	void closeProfiles() {
		this.profiles.forEach(BrowserContext::close);
	}

	@Test
	void existingUserAddsTotpAndAPasskeyAndIsOutOnceDisabled() {
		Page page = newBrowser();
		VirtualAuthenticator.addTo(page);
		page.navigate(app.url("/board?from=email"));
		signIn(page, "ada", PASSWORD);
		assertThat(page.url()).isEqualTo(app.url("/board?from=email"));
		useTheBoard(page);

		AuthenticatorApp phone = addTotpAndPasskey(page);
		signOutAndStartAgain(page);
		signIn(page, "ADA", PASSWORD);
		app.clock().advance(Duration.ofSeconds(30));
		submit(page, "code", phone.code());
		assertThat(page.innerText("#username")).isEqualTo("ada");

		signOutAndStartAgain(page);
		page.click("form[data-with-passkeys] button");
		assertThat(page.innerText("nav #username")).isEqualTo("ada");
		assertThat(auditEvents("ada")).containsExactly("AUTHENTICATION_SUCCESS", "LOGOUT_SUCCESS",
				"AUTHENTICATION_SUCCESS", "LOGOUT_SUCCESS", "AUTHENTICATION_SUCCESS");

		ExistingApplicationExample.disable(app, "ada");
		page.navigate(app.url("/board"));
		assertThat(page.url()).startsWith(app.url("/auth/login/authorize?"));
		page.click("form[data-with-passkeys] button");
		assertThat(page.getAttribute("[data-error]", "data-error")).isEqualTo("access_denied");
		page.navigate(app.url("/board"));
		signIn(page, "ada", PASSWORD);
		assertThat(page.innerText("[data-error]")).isEqualTo("That user name and password do not match.");
		assertThat(app.bean(Sessions.class).list("login:ada")).isEmpty();
		assertThat(auditEvents("ada")).filteredOn("AUTHENTICATION_SUCCESS"::equals).hasSize(3);
	}

	private static void useTheBoard(Page page) {
		assertThat(page.innerText("h1")).isEqualTo("Hello, Ada Lovelace");
		assertThat(page.innerText("#roles")).isEqualTo("[ROLE_USER]");
		assertThat(page.locator("nav a").allInnerTexts()).doesNotContain("Users");
		page.fill("[name=text]", "The engine is <b>ready</b>.");
		page.click("#post");
		page.waitForSelector("#notices :text('The engine is <b>ready</b>.')");
		chat(page, "grace", "Lunch?");
		assertThat(page.innerText("#messages li")).isEqualTo("ada to grace: Lunch?");
		inspect(page, "board");
		assertThat(page.navigate(app.url("/admin/users")).status()).isEqualTo(403);
	}

	private static AuthenticatorApp addTotpAndPasskey(Page page) {
		page.navigate(app.url("/auth/account"));
		assertThat(page.innerText(".lead bdi")).isEqualTo("ada");
		page.click("text=Set up an authenticator app");
		AuthenticatorApp phone = new AuthenticatorApp(page.getAttribute("a.secret", "href"), app.clock());
		assertThat(phone.uri()).contains(":ada?");
		submit(page, "code", phone.code());
		page.click("text=Continue");
		page.click("text=Add a passkey");
		page.waitForSelector("#passkeys summary");
		inspect(page, "account");
		return phone;
	}

	private static void signOutAndStartAgain(Page page) {
		page.navigate(app.url("/"));
		page.click("#sign-out");
		assertThat(page.innerText("#signed-out")).isEqualTo("You are signed out");
		assertThat(app.bean(Sessions.class).list("login:ada")).isEmpty();
		page.navigate(app.url("/"));
		page.click("#sign-in");
	}

	@Test
	void chatReachesTheRecipientUntilTheirSessionsAreRevoked() {
		Page user = signedIn(this.name, PASSWORD);
		Page grace = signedIn("grace", "grace-password");
		chat(user, this.name, "Note to self");
		user.waitForSelector("#messages li");
		chat(grace, this.name, "Goodbye");
		assertThat(user.innerText("#messages li + li")).isEqualTo("grace to " + this.name + ": Goodbye");
		assertThat(grace.innerText("#messages li")).endsWith("Goodbye");

		app.bean(SpringSecurityUsers.class)
			.findSubject("login", this.name)
			.ifPresent(app.bean(Sessions.class)::revokeAll);
		assertThat(disconnection(user)).contains("(1008)");
		chat(grace, "grace", "Still here");
		assertThat(grace.innerText("#messages li + li")).endsWith("Still here");
	}

	@Test
	void userWhomAnAdminDisablesIsOutWithinAnHourEvenIfNoPrincipalIsLoaded() {
		Page user = signedIn(this.name, PASSWORD);
		user.waitForSelector("#send:enabled");
		Page grace = signedIn("grace", "grace-password");
		grace.click("nav >> text=Users");
		grace.click("#user-" + this.name + " button");
		grace.waitForSelector("#user-" + this.name + " :text('Disabled')");
		inspect(grace, "users");

		app.clock().advance(Duration.ofHours(1));
		user.context().newPage().navigate(app.url("/actuator/health"));
		assertThat(app.bean(Sessions.class).list("login:" + this.name)).isEmpty();
		assertThat(disconnection(user)).contains("(1008)");
	}

	@Test
	void twoTabsReturnToTheirOwnPagesAndSignOutTogether() {
		Page first = newBrowser();
		Page second = first.context().newPage();
		first.navigate(app.url("/board?tab=1"));
		second.navigate(app.url("/board?tab=2"));
		signIn(second, this.name, PASSWORD);
		submit(first, "username", this.name, "password", PASSWORD);
		assertThat(List.of(first.url(), second.url())).containsExactly(app.url("/board?tab=1"),
				app.url("/board?tab=2"));

		second.fill("[name=text]", "From the older tab");
		second.click("#post");
		second.waitForSelector("#notices :text('From the older tab')");
		second.waitForSelector("#send:enabled");
		first.click("#sign-out");
		assertThat(disconnection(second)).contains("(1008)");
		second.click("#sign-out");
		assertThat(second.innerText("#signed-out")).isEqualTo("You are signed out");
		inspect(second, "signed-out");
	}

	@ParameterizedTest
	@EnumSource(names = { "BEFORE_THE_ANSWER", "BEFORE_THE_NEXT_PAGE" })
	void impatientUserSignsInOnceAndSignsOut(ImpatientVisitor.Habit habit) {
		try (ImpatientVisitor user = new ImpatientVisitor(habit, app.url(""))) {
			user.open(app.url("/board?from=email"));
			assertThat(user.submit("username", this.name, "password", "wrong").text()).contains("do not match");
			assertThat(user.submit("password", PASSWORD).text()).contains("Hello, New Colleague");
			assertThat(user.page.url()).isEqualTo(app.url("/board?from=email"));
			assertThat(app.bean(Sessions.class).list("login:" + this.name)).hasSize(1);
			assertThat(auditEvents(this.name)).containsOnlyOnce("AUTHENTICATION_SUCCESS");

			assertThat(user.press("#sign-out").text()).contains("signed out");
			assertThat(app.bean(Sessions.class).list("login:" + this.name)).isEmpty();
		}
	}

	@Test
	void slowUserIsLedBackToTheirPageFromExpiredForms() {
		try (ImpatientVisitor user = new ImpatientVisitor(ImpatientVisitor.Habit.BEFORE_THE_ANSWER)) {
			user.open(app.url("/board?from=email"));
			app.clock().advance(Duration.ofHours(1));
			assertThat(user.submit("username", this.name, "password", PASSWORD).text()).contains("has expired");
			user.press("#retry").submit("username", this.name, "password", PASSWORD);
			assertThat(user.page.url()).isEqualTo(app.url("/board?from=email"));

			app.clock().advance(Duration.ofDays(8));
			user.page.fill("[name=text]", "Too late");
			assertThat(user.press("#post").text()).contains("the form was not accepted");
			user.press("#retry").submit("username", this.name, "password", PASSWORD);
			assertThat(user.page.url()).isEqualTo(app.url("/board?from=email"));
			assertThat(user.text()).doesNotContain("Too late");
		}
	}

	@Test
	void signOutLinkAsksFirstAndAnImageSignsNobodyOut() {
		Page page = signedIn(this.name, PASSWORD);
		page.evaluate("new Promise((done) => Object.assign(new Image(), { onerror: done, src: '/logout' }))");
		page.navigate(app.url("/logout"));
		assertThat(app.bean(Sessions.class).list("login:" + this.name)).hasSize(1);

		submit(page);

		assertThat(page.innerText("h1")).isEqualTo("You are signed out");
	}

	@Test
	void settingUpTotpLaterAsksForThePasswordAgain() {
		Page page = signedIn(this.name, PASSWORD);
		app.clock().advance(Duration.ofHours(2));
		page.navigate(app.url("/auth/account"));
		page.click("text=Set up an authenticator app");
		page.click("[data-provider=login]");
		inspect(page, "login-again");
		assertThat(page.innerText("h1")).isEqualTo("Confirm that it is you");
		submit(page, "password", PASSWORD);
		assertThat(page.getAttribute("a.secret", "href")).startsWith("otpauth://totp/");
	}

	@ParameterizedTest
	@EnumSource(names = { "LIGHT", "DARK" })
	void loginPageIsAccessibleOnAPhone(ColorScheme scheme) {
		Page page = newBrowser();
		page.setViewportSize(360, 640);
		page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(scheme));
		page.navigate(app.url("/auth/login/authorize"));
		inspect(page, "login-" + scheme);
		submit(page, "username", this.name, "password", "wrong");
		assertThat(page.inputValue("#username")).isEqualTo(this.name);
		inspect(page, "login-error-" + scheme);
	}

	private Page newBrowser() {
		BrowserContext profile = Chromium.newProfile(Chromium.options().setViewportSize(800, 640));
		this.profiles.add(profile);
		profile.addInitScript(NO_AUTOFILL);
		return profile.newPage();
	}

	private Page signedIn(String username, String password) {
		Page page = newBrowser();
		page.navigate(app.url("/board"));
		signIn(page, username, password);
		return page;
	}

	private static void signIn(Page page, String username, String password) {
		submit(page, "username", username, "password", password);
	}

	private static void submit(Page page, String... fields) {
		for (int i = 0; i < fields.length; i += 2) {
			page.fill("input[name=" + fields[i] + "]", fields[i + 1]);
		}
		page.click("button.button");
		page.waitForLoadState();
	}

	/** Waits for the subscription, which the broker handles on another thread. */
	private static void chat(Page page, String to, String message) {
		String sender = page.innerText("#username");
		page.waitForSelector("#send:enabled");
		page.waitForCondition(() -> !app.bean(SimpUserRegistry.class)
			.findSubscriptions((subscription) -> subscription.getSession().getUser().getName().equals(sender))
			.isEmpty());
		page.fill("[name=to]", to);
		page.fill("[name=message]", message);
		page.click("#send");
	}

	private static String disconnection(Page page) {
		return page.innerText("#chat-status:has-text('Disconnected')");
	}

	/** The types of a user's events, as an administrator gets them from Actuator. */
	private static List<String> auditEvents(String username) {
		return app.visitor()
			.post("/auth/login/authorize", "username", "grace", "password", "grace-password")
			.visitor()
			.fetch("/actuator/auditevents?principal=" + username)
			.json()
			.required("events")
			.valueStream()
			.map((event) -> event.required("type").asString())
			.filter((type) -> !type.equals("AUTHORIZATION_FAILURE"))
			.toList();
	}

	private static void inspect(Page page, String name) {
		page.waitForLoadState();
		page.screenshot(new Page.ScreenshotOptions().setFullPage(true)
			.setPath(Path.of("target", "screenshots", "existing-application", name + ".png")));
		assertThat(Accessibility.violations(page)).as(name).isEmpty();
	}

}
