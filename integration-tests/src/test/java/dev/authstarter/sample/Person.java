package dev.authstarter.sample;

import java.nio.file.Path;
import java.util.List;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.ColorScheme;
import com.microsoft.playwright.options.Cookie;
import dev.authstarter.browser.Accessibility;
import dev.authstarter.browser.Chromium;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Someone at a browser of their own. Each page that they inspect is checked by axe-core
 * and photographed.
 */
final class Person implements AutoCloseable {

	final Page page;

	private final String base;

	private final String look;

	Person(String base, boolean darkPhone) {
		this.base = base;
		this.look = darkPhone ? "sample-dark-phone" : "sample-light-desktop";
		this.page = Chromium
			.newProfile(Chromium.options()
				.setViewportSize(darkPhone ? 320 : 1000, 720)
				.setTimezoneId("Asia/Tokyo")
				.setColorScheme(darkPhone ? ColorScheme.DARK : ColorScheme.LIGHT))
			.newPage();
	}

	/** Continues in this browser what was begun without one. */
	Person continueAs(HttpUser user) {
		copyCookies(user, this.page, this.base);
		return this;
	}

	static void copyCookies(HttpUser user, Page page, String base) {
		user.visitor()
			.cookies()
			.forEach((name, value) -> page.context().addCookies(List.of(new Cookie(name, value).setUrl(base))));
	}

	Person open(String path) {
		this.page.navigate(this.base + path);
		return this;
	}

	/** Presses the last link or button that has this text. */
	Person press(String text) {
		return press("body", text);
	}

	Person press(String within, String text) {
		this.page.locator(within)
			.locator("a, button")
			.filter(new Locator.FilterOptions().setHasText(text))
			.last()
			.click();
		this.page.waitForLoadState();
		return this;
	}

	Person type(String field, String value) {
		this.page.fill("input[name=" + field + "]", value);
		return this;
	}

	Person typeCodeFromTheInbox() {
		try (Page inbox = this.page.waitForPopup(() -> press("Open the development inbox"))) {
			type("code", inbox.locator(".digits").first().innerText());
		}
		press("form", "Continue");
		return text().contains("Sign in faster next time") ? press("Not now") : this;
	}

	Person signInByCode(String email) {
		return open("/auth").press("an email code").type("email", email).press("Send code").typeCodeFromTheInbox();
	}

	Person signInAtDemoSocial(String persona) {
		return open("/auth").press("Demo Social").choose(persona);
	}

	/** From the password page, when signing in or when adding a method. */
	Person register(String email) {
		this.page.click("a[href*='/register']");
		this.page.waitForSelector("input[name=repeat]");
		type("email", email).type("password", "correct horse").type("repeat", "correct horse");
		this.page.click("button.button");
		return typeCodeFromTheInbox();
	}

	/** From the page that asks a signed-in person to sign in again. */
	Person confirmByCode(String email) {
		press("an email code");
		if (this.page.locator("input[name=email]:read-write").count() > 0) {
			type("email", email);
		}
		return (text().contains("Send code") ? press("Send code") : this).typeCodeFromTheInbox();
	}

	Person choose(String persona) {
		this.page.getByText(persona, new Page.GetByTextOptions().setExact(true)).click();
		this.page.waitForLoadState();
		return this;
	}

	Person inspect(String name) {
		this.page.screenshot(new Page.ScreenshotOptions().setFullPage(true)
			.setPath(Path.of("target", "screenshots", this.look, name + ".png")));
		assertThat(this.page.evaluate("document.documentElement.scrollWidth <= innerWidth")).as("%s fits", name)
			.isEqualTo(true);
		assertThat(Accessibility.violations(this.page)).as(name).isEmpty();
		return this;
	}

	String text() {
		return this.page.innerText("body");
	}

	String path() {
		return this.page.url().replace(this.base, "");
	}

	@Override
	public void close() {
		this.page.context().close();
	}

}
