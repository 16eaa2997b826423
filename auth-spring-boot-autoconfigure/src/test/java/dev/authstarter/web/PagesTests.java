package dev.authstarter.web;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

import dev.authstarter.autoconfigure.internal.settings.UiProperties;
import dev.authstarter.fixtures.RecordingMessageSender;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.message.Message;
import dev.authstarter.message.internal.MailComposer;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;

class PagesTests extends ShopTests {

	private static final String[] PROVIDERS = { "auth.providers.code=", "auth.providers.password=",
			"auth.providers.login.type=spring-security" };

	@Override
	protected TestApp.Builder configure() {
		return Shop.app()
			.bean(UserTable.class, new UserTable())
			.properties(PROVIDERS)
			.properties("auth.providers.code.display-name=<i>Post</i> {0}", "auth.ui.theme.name=forest",
					"auth.ui.theme.title=Shop & Co", "auth.ui.theme.logo.light=/logo.svg",
					"auth.ui.theme.logo.dark=https://cdn.example/logo.svg", "auth.ui.theme.primary=#fc0",
					"auth.ui.theme.background.dark=navy", "auth.ui.theme.radius=sm",
					"auth.ui.theme.css=h1 > b { color: red }", "spring.messages.basename=shop-messages",
					"spring.messages.fallback-to-system-locale=false",
					"spring.messages.use-code-as-default-message=true", "spring.thymeleaf.prefix=classpath:/elsewhere/",
					"spring.thymeleaf.suffix=.other");
	}

	private Answer inLanguage(String language) {
		return this.ada.request("GET", "/auth").header("Accept-Language", language).send();
	}

	@Test
	void pagesCannotBeFramedOrCachedAndRunOnlyTheirOwnCode() {
		Answer page = this.ada.get("/auth");
		String nonce = page.html().select("style").attr("nonce");
		assertThat(page.body()).startsWith("<!DOCTYPE html>");
		assertThat(page.header("Content-Security-Policy"))
			.isEqualTo(("default-src 'none'; script-src 'nonce-%1$s'; style-src 'self' 'nonce-%1$s'; font-src 'self'; "
					+ "img-src 'self' data: https://cdn.example; base-uri 'none'; frame-ancestors 'none'")
				.formatted(nonce));
		assertThat(this.ada.get("/auth").html().select("style").attr("nonce")).isNotEqualTo(nonce);
		assertThat(page.header("X-Frame-Options")).isEqualTo("DENY");
		assertThat(page.header("Referrer-Policy")).isEqualTo("same-origin");
		assertThat(this.ada.get("/auth/logout").header("Cache-Control")).contains("no-store");
	}

	@Test
	void themeSettingsOverrideTheNamedTheme() {
		Answer page = this.ada.get("/auth");
		assertThat(page.html().title()).isEqualTo("Sign in \u00b7 Shop & Co");
		assertThat(page.html().select("picture img").attr("src")).isEqualTo("/logo.svg");
		assertThat(page.html().select("style").html())
			.contains("--radius:4px", "--primary:#fc0;--on-primary:#000000;--background:#f3f6f1", "--background:navy",
					".card {")
			.endsWith("h1 > b { color: red }");
		assertThat(page.html().select("[data-provider=code]").text()).isEqualTo("Continue with <i>Post</i> {0}");
	}

	@Test
	void textsComeFromTheApplicationInTheVisitorsLanguage() {
		assertThat(inLanguage("en").html().text()).contains("Pick a door.");
		Answer arabic = inLanguage("ar-EG");
		assertThat(arabic.html().select("html[lang=ar-EG][dir=rtl] h1").text()).isEqualTo("\u062f\u062e\u0648\u0644");
		assertThat(arabic.html().select(".lead").text() + arabic.html().select("[data-provider=link]").text())
			.isEqualTo("Pick a door.Continue with an email link");
		assertThat(arabic.header("Content-Language")).isNull();
		assertThat(inLanguage("he").html().select("html[lang=en][dir=ltr] h1").text()).isEqualTo("Sign in");
		this.ada.request("POST", "/auth/code/authorize")
			.header("Accept-Language", "ar")
			.form("email", "a@example.com")
			.send();
		assertThat(this.shop.recordingMessageSender.last().locale()).isEqualTo(Locale.forLanguageTag("ar"));
	}

	@Test
	void fieldsHaveAutocompleteAndInputModeHints() {
		Function<Answer, List<String>> hints = (
				page) -> page.html().select("input[autocomplete]").eachAttr("autocomplete");
		assertThat(hints.apply(this.ada.get("/auth/password/authorize"))).containsExactly("username",
				"current-password");
		assertThat(hints.apply(this.ada.get("/auth/password/register"))).containsExactly("username", "new-password",
				"new-password");
		Answer verify = this.ada.get("/auth/password/change").submit("email", "a@example.com");
		assertThat(verify.html().select("input[autocomplete=one-time-code][inputmode=numeric]")).hasSize(1);
		assertThat(hints.apply(verify.submit("code", this.shop.recordingMessageSender.last().secret())))
			.containsExactly("username", "new-password", "new-password");
	}

	/**
	 * Visits every page that can be replaced while factors are off, with forms that name
	 * no flow.
	 */
	private static Map<String, Answer> tour(TestApp app) {
		Visitor visitor = app.visitor();
		RecordingMessageSender recordingMessageSender = app.bean(Shop.class).recordingMessageSender;
		Map<String, Answer> pages = new HashMap<>();
		pages.put("chooser", visitor.get("/auth"));
		pages.put("link", visitor.post("/auth/link/authorize", "email", "a b"));
		pages.put("link-sent", visitor.post("/auth/link/authorize", "email", "a@example.com"));
		pages.put("link-confirm", app.visitor().get(recordingMessageSender.last().secret()));
		pages.put("code", visitor.get("/auth/code/authorize"));
		visitor.post("/auth/code/authorize", "action", "request", "email", "a@example.com");
		pages.put("code-verify", visitor.post("/auth/code/authorize", "action", "resend"));
		pages.put("password",
				visitor.post("/auth/password/authorize", "email", "a@example.com", "password", "wrong horse"));
		pages.put("register", visitor.post("/auth/password/register", "action", "register", "email", "a@example.com",
				"password", "x", "repeat", "x"));
		pages.put("register-verify", visitor.post("/auth/password/register", "action", "register", "email",
				"a@example.com", "password", "long enough", "repeat", "long enough"));
		pages.put("change", visitor.get("/auth/password/change"));
		pages.put("change-verify", visitor.post("/auth/password/change", "action", "code", "email", "a@example.com"));
		pages.put("change-update", visitor.post("/auth/password/change", "action", "verify", "code",
				recordingMessageSender.last().secret()));
		pages.put("login", visitor.post("/auth/login/authorize", "username", "ada", "password", "horse"));
		pages.put("logout", visitor.get("/auth/logout"));
		pages.put("error", visitor.get("/auth/link/callback"));
		visitor.post("/auth/code/authorize", "action", "request", "email", "b@example.com");
		visitor.post("/auth/code/authorize", "action", "verify", "code", recordingMessageSender.last().secret());
		pages.put("reauthenticate", visitor.get("/auth?prompt=login&auth_reason=step-up"));
		assertThat(UiProperties.replaceablePages()).filteredOn((name) -> !pages.containsKey(name))
			.as("the pages that need factors, an OAuth provider or a connection")
			.containsExactlyInAnyOrder("factor", "account", "confirm-email", "connect", "org");
		return pages;
	}

	@Test
	void everyPageIsThemedAndHasAllItsTexts() {
		tour(this.app).forEach((name, page) -> assertThat(page.html().text()).as(name)
			.contains("Shop & Co")
			.doesNotContain("??", "auth.", "null"));
	}

	@Test
	void everyTemplateCanBeReplaced(@TempDir Path classes) throws IOException {
		Path templates = Files.createDirectories(classes.resolve("templates/auth-starter"));
		for (String name : UiProperties.replaceablePages()) {
			Files.writeString(templates.resolve(name + ".html"), "<p th:text=\"|own ${page}: #{auth.continue}|\"></p>");
		}
		Files.writeString(templates.resolve("mail.txt"), "Own mail with [(${code})]");
		try (URLClassLoader loader = new URLClassLoader(new URL[] { classes.toUri().toURL() },
				getClass().getClassLoader());
				TestApp own = Shop.app()
					.bean(UserTable.class, new UserTable())
					.properties(PROVIDERS)
					.initializer((context) -> context.setClassLoader(loader))
					.start()) {
			tour(own).forEach((name, page) -> assertThat(page.html().text()).isEqualTo("own " + name + ": Continue"));
			Message message = own.bean(Shop.class).recordingMessageSender.last();
			assertThat(own.bean(MailComposer.class).compose(message).text())
				.isEqualTo("Own mail with " + message.secret());
		}
	}

	@Test
	void everyPageCanBeTheApplicationsOwn() {
		String[] pages = UiProperties.replaceablePages()
			.stream()
			.map((name) -> "auth.ui.pages." + name + "=/own/" + name + "?v=1")
			.toArray(String[]::new);
		try (TestApp own = Shop.app()
			.bean(UserTable.class, new UserTable())
			.properties(PROVIDERS)
			.properties(pages)
			.start()) {
			Map<String, Map<String, String>> queries = new HashMap<>();
			tour(own).forEach((name, answer) -> {
				assertThat(answer.location()).startsWith(own.url("/own/" + name + "?v=1"))
					.doesNotContain("horse", "enough");
				assertThat(answer.follow().status()).as("open to visitors, though this test has no such page")
					.isEqualTo(404);
				queries.put(name, Answer.query(answer.location()));
			});
			assertThat(queries.get("chooser").get("providers")).contains("\"code\":\"code\"", "\"link\":\"link\"");
			assertThat(queries.get("link")).containsEntry("provider", "link")
				.containsEntry("error", "invalid_claim")
				.containsEntry("claims", "{\"email\":\"a b\"}")
				.containsKey("flow");
			assertThat(queries.get("link-confirm")).containsKey("token");
			assertThat(queries.get("code-verify")).containsEntry("resend", "true");
			assertThat(queries.get("register")).containsEntry("error", "validation_error")
				.containsEntry("error_description", "Use at least 8 characters.");
			assertThat(queries.get("error")).containsEntry("error", "invalid_link")
				.containsEntry("retry", own.url("/auth"));
		}
	}

}
