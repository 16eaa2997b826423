package dev.authstarter.browser;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** An application's copies of the templates of 0.2.0 work beside the current ones. */
class ReleasedTemplatesTests {

	private static final String EMAIL = "ada@example.com";

	private final List<Message> sent = new CopyOnWriteArrayList<>();

	@ParameterizedTest
	@ValueSource(strings = { "layout", "parts", "account", "factor-parts", "layout parts account factor-parts" })
	void userAddsAPasskeyAndSignsInByButtonAndByAutofill(String copied, @TempDir Path classes) throws IOException {
		try (TestApp app = start(copyTemplates(copied, classes)); BrowserContext profile = Chromium.newProfile()) {
			Page page = pageWithAuthenticator(profile);
			String account = app.url("/auth/account");
			page.navigate(account);
			assertThat(page.locator("script[src*=passkey]").count()).isOne();
			page.click("[data-provider=code]");
			page.fill("#address", EMAIL);
			assertThat(page.locator("[data-autofill]").count()).isOne();
			page.click("button.button");
			page.waitForSelector("#code").fill(this.sent.get(0).secret());
			page.click("button.button");
			page.click("text=Add a passkey");
			assertThat(page.waitForSelector("#passkeys .rows .hint").innerText()).containsPattern("20\\d\\d")
				.doesNotContain("<");
			assertThat(page.locator("script[src*=passkey]").count()).isOne();
			for (String provider : List.of("passkey", "code")) {
				page.navigate(app.url("/auth/logout"));
				page.click("button");
				page.waitForSelector("a.button");
				page.navigate(account);
				page.click("[data-provider=" + provider + "]");
				page.waitForURL(account);
			}
			assertThat(this.sent).filteredOn((message) -> message.code().isPresent()).hasSize(1);
		}
	}

	private static URL copyTemplates(String copied, Path classes) throws IOException {
		Path templates = Files.createDirectories(classes.resolve("templates/auth-starter"));
		for (String name : copied.split(" ", -1)) {
			Files.copy(Path.of("src/test/resources/templates-0.2.0", name + ".html"),
					templates.resolve(name + ".html"));
		}
		return classes.toUri().toURL();
	}

	private TestApp start(URL classes) {
		return TestApp.with()
			.bean(MessageSender.class, this.sent::add)
			.properties("auth.providers.code=", "auth.providers.passkey.offer=false", "auth.allowed-emails=" + EMAIL,
					"auth.second-factor.mode=optional")
			.initializer((context) -> context
				.setClassLoader(new URLClassLoader(new URL[] { classes }, context.getClassLoader())))
			.start();
	}

	private static Page pageWithAuthenticator(BrowserContext profile) {
		Page page = profile.newPage();
		page.setDefaultTimeout(8000);
		VirtualAuthenticator.addTo(page);
		return page;
	}

}
